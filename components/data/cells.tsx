import { isBinary } from "../../lib/data/binary.ts";
import { type Json, toText } from "../../lib/data/json.ts";
import { dragProps, pathBelow } from "./field-drag.ts";
import { FileValue } from "./file-value.tsx";
import { hasColumns } from "./find-rows.ts";
import { colourOfValue, summaryOf } from "./summary.ts";

export const CELL =
  "max-w-96 truncate border-b px-2 py-0.5 text-left align-top [&[draggable]]:cursor-grab";

interface CellProps {
  path: string | undefined;
  isWhole?: boolean;
}

/** One row of a `DataTable`, less its number. */
export function Cells({
  row,
  columns,
  path,
  isWhole,
}: CellProps & { row: Json; columns: string[] }) {
  if (!hasColumns(row) || columns.length === 0) {
    return <Cell value={row} path={path} span={columns.length || 1} />;
  }
  return columns.map((name) => (
    <Cell
      key={name}
      value={Object.hasOwn(row, name) ? row[name] : undefined}
      path={pathBelow(path, name)}
      isWhole={isWhole}
    />
  ));
}

function Cell({ value, path, span, isWhole }: CellProps & { value?: Json; span?: number }) {
  if (value === undefined) return <td className={CELL} />;
  const looks = `${CELL} ${colourOfValue(value)} ${value === null ? "italic" : ""}`;
  return (
    <td {...dragProps(path)} colSpan={span} className={looks}>
      {isBinary(value) ? (
        <FileValue file={value} />
      ) : (
        <div
          className={
            isWhole ? "wrap-anywhere w-max max-w-80 whitespace-pre-wrap" : "max-w-60 truncate"
          }
        >
          {isWhole ? toText(value) : summaryOf(value)}
        </div>
      )}
    </td>
  );
}
