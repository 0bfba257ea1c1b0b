import { ChevronLeft, ChevronRight } from "lucide-react";
import { useMemo, useState } from "react";
import type { Json } from "../../lib/data/json.ts";
import type { Column } from "../../lib/tables/table.ts";
import { typeNameOf } from "../tables/read-handle.ts";
import { IconButton } from "../ui/button.tsx";
import { CELL, Cells } from "./cells.tsx";
import { dragProps, pathBelow } from "./field-drag.ts";
import { findRows, hasColumns } from "./find-rows.ts";
import { ShowMore } from "./show-more.tsx";
import { countOf, ROWS_A_PAGE, summaryOf } from "./summary.ts";

const COLUMNS_A_PAGE = 40;

interface DataTableProps {
  value: Json;
  path: string | undefined;
  /** Of a table's first rows. Its viewer says how many there are. */
  typed?: readonly Column[];
  /** Long values wrap, where they would be cut short. */
  isWhole?: boolean;
}

export function DataTable({ value, path, typed, isWhole }: DataTableProps) {
  const found = useMemo(() => findRows(value), [value]);
  const [columnLimit, setColumnLimit] = useState(COLUMNS_A_PAGE);
  const [wanted, setWanted] = useState(0);
  const rows = found?.rows ?? [value];
  const first = wanted < rows.length ? wanted : 0;
  const page = rows.slice(first, first + ROWS_A_PAGE);
  const allColumns = typed?.map(({ name, key }) => key ?? name) ?? [
    ...new Set(page.filter(hasColumns).flatMap(Object.keys)),
  ];
  const columns = allColumns.slice(0, columnLimit);
  const listPath = found?.keys.reduce(pathBelow, path);
  const rowPath = (index: number) => (found ? pathBelow(listPath, index) : path);
  const facts = [found?.keys.map(summaryOf).join("."), countOf(rows.length, "row")];
  const hasMoreColumns = allColumns.length > columnLimit;

  return (
    <>
      <table className="w-full border-separate border-spacing-0 font-mono">
        <thead className="sticky top-0 bg-panel text-muted">
          <tr>
            <th className={`${CELL} w-0 font-normal text-faint`}>#</th>
            {columns.length === 0 && <th className={`${CELL} font-medium`}>value</th>}
            {columns.map((name, at) => (
              <th
                key={name}
                {...dragProps(pathBelow(rowPath(first), name))}
                className={`${CELL} font-medium`}
              >
                {summaryOf(name) || '""'}{" "}
                {typed?.[at] && (
                  <span className="block font-normal font-sans text-2xs text-faint">
                    {typeNameOf(typed[at])}
                  </span>
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {page.map((row, at) => (
            <tr key={first + at} className="hover:bg-raised">
              <td className={`${CELL} text-faint`}>{first + at + (typed ? 1 : 0)}</td>
              <Cells row={row} columns={columns} path={rowPath(first + at)} isWhole={isWhole} />
            </tr>
          ))}
        </tbody>
      </table>
      <div className="sticky bottom-0 left-0 flex h-7 items-center gap-2 bg-canvas pr-1 pl-2 text-2xs text-faint empty:hidden">
        {!typed && <span className="mr-auto truncate">{facts.filter(Boolean).join(" · ")}</span>}
        {hasMoreColumns && (
          <ShowMore onClick={() => setColumnLimit(columnLimit + COLUMNS_A_PAGE)}>
            {`${columnLimit} of ${allColumns.length} columns`}
          </ShowMore>
        )}
        {rows.length > ROWS_A_PAGE && (
          <>
            <IconButton
              label="Earlier rows"
              icon={ChevronLeft}
              disabled={first === 0}
              onClick={() => setWanted(first - ROWS_A_PAGE)}
            />
            <IconButton
              label="Later rows"
              icon={ChevronRight}
              disabled={first + ROWS_A_PAGE >= rows.length}
              onClick={() => setWanted(first + ROWS_A_PAGE)}
            />
          </>
        )}
      </div>
    </>
  );
}
