import { ChevronRight } from "lucide-react";
import { use, useMemo, useState } from "react";
import { isBinary } from "../../lib/data/binary.ts";
import type { Json, JsonObject } from "../../lib/data/json.ts";
import { isWholeHandle } from "../tables/read-handle.ts";
import { RunTableViewer, SourceRunContext } from "../tables/run-table-viewer.tsx";
import { Glyph } from "../ui/glyph.tsx";
import { dragProps, pathBelow } from "./field-drag.ts";
import { FileValue } from "./file-value.tsx";
import { ShowMore } from "./show-more.tsx";
import { CHARACTERS_A_PAGE, colourOfValue, countOf, ROWS_A_PAGE, summaryOf } from "./summary.ts";

/** About this many rows are open at first. A branch shares what it is given among its children. */
const FIRST_ROWS = 120;
const FIRST_LEVELS = 4;
const FIRST_CHARACTERS = 300;

type Branch = Json[] | JsonObject;

interface Place {
  path: string | undefined;
  level: number;
  /** How many rows may be drawn here before anyone asks for them. */
  allowance: number;
}

export function DataTree({ value, path }: { value: Json; path: string | undefined }) {
  return (
    <div className="px-1 py-1 font-mono">
      {isBranch(value) ? (
        <Rows branch={value} path={path} level={0} allowance={FIRST_ROWS} />
      ) : (
        <div {...dragProps(path)} className="px-1">
          <Leaf value={value} firstCharacters={CHARACTERS_A_PAGE} />
        </div>
      )}
    </div>
  );
}

function Rows({ branch, path, level, allowance }: Place & { branch: Branch }) {
  const [limit, setLimit] = useState(ROWS_A_PAGE);
  const names = useMemo(() => (Array.isArray(branch) ? undefined : Object.keys(branch)), [branch]);
  const count = names?.length ?? Number(branch.length);
  const keys = Array.from({ length: Math.min(count, limit) }, (_, at) => names?.[at] ?? at);
  if (count === 0) return <p className="px-1 text-faint">{names ? "{}" : "[]"}</p>;

  return (
    <ul className={level > 0 ? "ml-2 border-l pl-1" : ""}>
      {keys.map((key, at) => (
        <Row
          key={key}
          name={summaryOf(key)}
          value={Reflect.get(branch, key)}
          path={pathBelow(path, key)}
          level={level + 1}
          // The first item of a list shows the shape of the rest.
          allowance={names ? allowance / keys.length : allowance / 2 / (at === 0 ? 1 : keys.length)}
        />
      ))}
      {count > limit && (
        <li className="pl-4.5">
          <ShowMore onClick={() => setLimit(limit + ROWS_A_PAGE)}>
            {`${limit} of ${summaryOf(branch)}`}
          </ShowMore>
        </li>
      )}
    </ul>
  );
}

function Row({ name, value, ...place }: Place & { name: string; value: Json }) {
  const [isOpen, setOpen] = useState(() => place.level < FIRST_LEVELS && fits(value, place));
  const table = use(SourceRunContext) && isWholeHandle(value) ? value : undefined;
  const line = "flex gap-1.5 rounded-sm hover:bg-raised [&[draggable]]:cursor-grab";

  if (!isBranch(value)) {
    return (
      <li {...dragProps(place.path)} className={`${line} pr-1 pl-4.5`}>
        <span className="max-w-1/2 flex-none truncate text-muted">{name}:</span>{" "}
        <Leaf value={value} firstCharacters={FIRST_CHARACTERS} />
      </li>
    );
  }
  return (
    <li>
      <div {...dragProps(place.path)} className={line}>
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
          className="flex min-w-0 items-center gap-0.5 pl-1 text-muted"
        >
          <Glyph icon={ChevronRight} className={`size-3 text-faint ${isOpen ? "rotate-90" : ""}`} />
          <span className="truncate">{name}</span>
        </button>{" "}
        <span className="flex-none font-sans text-faint">{table ? "table" : summaryOf(value)}</span>
      </div>
      {isOpen && table && (
        <div className="my-1 ml-4.5 font-sans">
          <RunTableViewer label={`Table ${name}`} table={table} />
        </div>
      )}
      {isOpen && !table && <Rows branch={value} {...place} />}
    </li>
  );
}

function Leaf({ value, firstCharacters }: { value: Json; firstCharacters: number }) {
  const [limit, setLimit] = useState(firstCharacters);
  if (isBinary(value)) return <FileValue file={value} />;
  const text = value === "" ? '""' : String(value);
  return (
    <span className={`wrap-anywhere min-w-0 whitespace-pre-wrap ${colourOfValue(value)}`}>
      {text.slice(0, limit)}
      {text.length > limit && (
        <ShowMore onClick={() => setLimit(limit + CHARACTERS_A_PAGE)}>
          {`${limit.toLocaleString("en")} of ${countOf(text.length, "character")}`}
        </ShowMore>
      )}
    </span>
  );
}

function isBranch(value: Json): value is Branch {
  return typeof value === "object" && value !== null && !isBinary(value);
}

function fits(value: Json, { allowance }: Place): boolean {
  if (!isBranch(value)) return false;
  const count = Array.isArray(value) ? value.length : Object.keys(value).length;
  return count > 0 && Math.min(count, ROWS_A_PAGE) <= allowance;
}
