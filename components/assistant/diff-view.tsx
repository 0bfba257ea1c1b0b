import { useState } from "react";
import type { DiffLine } from "../../lib/flow/diff/diff-lines.ts";
import { withNothingHidden } from "../dialogs/foreign-code.tsx";
import { foldLines } from "./fold-lines.ts";

const LINE_LOOKS = {
  added: { sign: "+", frame: "bg-good/10 text-ink" },
  removed: { sign: "−", frame: "bg-bad/10 text-ink" },
  kept: { sign: "", frame: "" },
};

/** Lines with their signs. Long stretches that did not change are folded, until one is opened. */
export function DiffView({ lines, startsWhole }: { lines: DiffLine[]; startsWhole?: boolean }) {
  const [isWhole, setWhole] = useState(startsWhole);
  return (
    <div className="min-w-[min(18rem,100%)] flex-1 overflow-hidden rounded-sm font-mono text-2xs">
      {(isWhole ? lines : foldLines(lines)).map((line, at) =>
        typeof line === "number" ? (
          <button
            key={at}
            type="button"
            onClick={() => setWhole(true)}
            className="block w-full py-1 pl-4 text-left font-sans text-faint underline -outline-offset-1 hover:text-ink"
          >
            Show {line} unchanged lines
          </button>
        ) : (
          <div key={at} className={`flex px-1 ${LINE_LOOKS[line.change].frame}`}>
            <span className="w-3 flex-none select-none">{LINE_LOOKS[line.change].sign}</span>
            <span className="min-h-lh min-w-0 whitespace-pre-wrap">
              {withNothingHidden(line.text)}
            </span>
          </div>
        ),
      )}
    </div>
  );
}
