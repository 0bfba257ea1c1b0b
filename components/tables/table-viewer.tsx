import { Maximize2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { FirstRows, TablePreview } from "../../lib/server/editor/table-protocol.ts";
import type { Column } from "../../lib/tables/table.ts";
import { DataTable } from "../data/data-table.tsx";
import { countOf } from "../data/summary.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { CopyButton } from "../ui/copy-button.tsx";
import { Dialog } from "../ui/dialog.tsx";

const FRAME = "flex min-h-0 min-w-0 flex-col overflow-hidden rounded-md border bg-canvas text-xs";

interface TableViewerProps {
  /** The grid's accessible name. */
  label: string;
  /** Missing while it loads. */
  preview: TablePreview | undefined;
  /** What can be said of the table without its rows. */
  columns?: readonly Column[];
  rowCount?: number;
  /** Further buttons, before Copy. */
  actions?: ReactNode;
}

/** A table's size, columns and first rows, or why there are none to show. */
export function TableViewer({ label, preview, actions, ...known }: TableViewerProps) {
  const [isExpanded, setExpanded] = useState(false);
  const first = preview?.outcome === "rows" ? preview : undefined;
  const columns = first?.columns ?? known.columns;
  const size = [
    describeRows(first, known.rowCount),
    columns && countOf(columns.length, "column"),
  ].filter(Boolean);
  const grid = (className: string, isWhole: boolean) =>
    columns && (
      <figure
        aria-label={label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
        tabIndex={0}
        className={`overflow-auto -outline-offset-1 ${className}`}
      >
        <DataTable value={first?.rows ?? []} path={undefined} typed={columns} isWhole={isWhole} />
      </figure>
    );

  return (
    <div className={FRAME}>
      <div className="flex min-h-7 flex-none items-center gap-0.5 border-b p-0.5 pl-2">
        <p className="mr-auto truncate text-2xs text-muted">{size.join(" · ") || "Table"}</p>
        {actions}
        {first && (
          <CopyButton
            label="Copy these rows as JSON"
            text={() => JSON.stringify(first.rows, null, 2)}
          />
        )}
        {columns && (
          <IconButton
            label={`Expand ${label}`}
            icon={Maximize2}
            onClick={() => setExpanded(true)}
          />
        )}
      </div>
      {grid("max-h-72", false)}
      <p
        role="status"
        className={`wrap-anywhere flex-none p-2 text-2xs empty:p-0 ${preview?.outcome === "failed" ? "text-bad" : "text-faint"}`}
      >
        {noteOf(preview)}
      </p>
      {isExpanded && (
        <Dialog
          size="full"
          title={label}
          description={size.join(" · ")}
          onClose={() => setExpanded(false)}
        >
          <div className={`${FRAME} flex-1`}>{grid("flex-1", true)}</div>
          <div className="mt-3 flex justify-end">
            <Button variant="primary" onClick={() => setExpanded(false)}>
              Done
            </Button>
          </div>
        </Dialog>
      )}
    </div>
  );
}

function describeRows(first: FirstRows | undefined, counted: number | undefined) {
  const [shown, total] = [first?.rows.length, counted ?? first?.rowCount];
  if (total === undefined) return shown && `First ${countOf(shown, "row")}`;
  return `${shown !== undefined && shown < total ? `${shown} of ` : ""}${countOf(total, "row")}`;
}

function noteOf(preview: TablePreview | undefined): string | undefined {
  if (!preview) return "Reading its first rows…";
  if (preview.outcome !== "rows") return preview.message;
  return preview.rows.length === 0 ? "It has no rows." : undefined;
}
