import { Download } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import type { Json } from "../../lib/data/json.ts";
import { download } from "../flows/transfer.ts";
import { isWholeHandle } from "../tables/read-handle.ts";
import { RunTableViewer, SourceRunContext } from "../tables/run-table-viewer.tsx";
import { IconButton } from "../ui/button.tsx";
import { CopyButton } from "../ui/copy-button.tsx";
import { DataTable } from "./data-table.tsx";
import { DataTree } from "./data-tree.tsx";
import { JsonText } from "./json-text.tsx";

const VIEWS = { Tree: DataTree, Table: DataTable, JSON: JsonText };
type ViewName = keyof typeof VIEWS;

/** By label, so that the choice holds from one node and one run to the next. */
const lastChosen = new Map<string, ViewName>();

interface DataViewerProps {
  /** The figure's accessible name. */
  label: string;
  value: Json;
  /** What a template calls this value, such as `input`. With it, fields can be dragged. */
  dragRoot?: string;
  /** The run that it came from. With it, a table is shown by its rows and not by its handle. */
  runId?: string;
  /** Further buttons, before Copy. */
  actions?: ReactNode;
}

/** A value of any size, as a tree, a table or JSON. (`DataView` is the name of a global.) */
export const DataViewer = memo(function DataViewer(props: DataViewerProps) {
  const { label, value, runId = "", actions } = props;
  return (
    <SourceRunContext value={runId}>
      {runId && isWholeHandle(value) ? (
        <RunTableViewer label={label} table={value} actions={actions} />
      ) : (
        <JsonViewer {...props} />
      )}
    </SourceRunContext>
  );
});

function JsonViewer({ label, value, dragRoot, actions }: DataViewerProps) {
  const [shown, setShown] = useState(lastChosen.get(label) ?? "Tree");
  const View = VIEWS[shown];
  const toJson = () => JSON.stringify(value, null, 2);

  function choose(name: ViewName) {
    lastChosen.set(label, name);
    setShown(name);
  }

  return (
    <div className="flex min-h-0 min-w-0 flex-col overflow-hidden rounded-md border bg-canvas text-xs">
      <fieldset
        aria-label={`View of ${label.toLowerCase()}`}
        className="flex flex-none items-center gap-0.5 border-b p-0.5"
      >
        {(Object.keys(VIEWS) as ViewName[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === shown}
            onClick={() => choose(name)}
            className="h-6 rounded-sm px-2 font-medium text-2xs text-faint hover:text-ink aria-pressed:bg-hover aria-pressed:text-ink"
          >
            {name}
          </button>
        ))}
        <span className="mr-auto" />
        {actions}
        <CopyButton label="Copy as JSON" text={toJson} />
        <IconButton
          label="Download as JSON"
          icon={Download}
          onClick={() => download(`${label.toLowerCase().replace(/\W+/g, "-")}.json`, toJson())}
        />
      </fieldset>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <figure aria-label={label} tabIndex={0} className="max-h-72 overflow-auto -outline-offset-1">
        <View value={value} path={dragRoot} />
      </figure>
    </div>
  );
}
