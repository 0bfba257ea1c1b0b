import { Construction } from "lucide-react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { GAP_PREFIX } from "../../lib/flow/gaps.ts";

/** The foot of a card whose node an import could not carry over whole. */
export function GapMark({ node: { type, importGaps = [] } }: { node: FlowNode }) {
  const { length } = importGaps;
  if (length === 0) return null;
  const ofSettings = length === 1 ? "1 import gap" : `${length} import gaps`;
  return (
    <p className="flex gap-1.5 rounded-b-[9px] border-bad/30 border-t bg-bad/10 px-2.5 py-1.5 font-medium text-2xs text-bad">
      <Construction className="mt-0.5 size-3" />
      {type.startsWith(GAP_PREFIX) ? "Not imported: replace it" : ofSettings}
    </p>
  );
}
