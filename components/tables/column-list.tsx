import type { Suggestion } from "../inspector/fields/suggestions.ts";

interface ColumnListProps {
  columns: readonly Suggestion[];
  onPick(name: string): void;
}

/** The columns that some code can name. A click puts one at the caret. */
export function ColumnList({ columns, onPick }: ColumnListProps) {
  return (
    <fieldset
      aria-label="Columns to insert"
      className="flex max-h-24 min-w-0 flex-none flex-wrap gap-1 overflow-y-auto border-t p-1.5"
    >
      {columns.map(({ value, detail }) => (
        <button
          key={value}
          type="button"
          onClick={() => onPick(value)}
          className="flex h-6 max-w-full items-center gap-1.5 rounded-md border px-1.5 text-2xs hover:border-line-strong"
        >
          <span className="truncate font-mono">{value}</span>{" "}
          <span className="text-faint">{detail}</span>
        </button>
      ))}
    </fieldset>
  );
}
