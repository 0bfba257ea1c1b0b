import type { Flow, Gap } from "./flow.ts";
import type { Finding } from "./problem.ts";

/** Before another tool's node type, so that it is never taken for one of ours. */
export const GAP_PREFIX = "gap:";

export const HOW_TO_CLOSE = 'mark it as resolved in the editor, or delete it from "importGaps"';

export function gapsOf({ importGaps = [], nodes }: Flow): (Gap & { nodeId?: string })[] {
  const ofNodes = nodes.flatMap(({ id, importGaps = [] }) =>
    importGaps.map((gap) => ({ nodeId: id, ...gap })),
  );
  return [...importGaps, ...ofNodes];
}

export function checkGaps(flow: Flow): Finding[] {
  return gapsOf(flow).map(({ nodeId, message }) => ({
    nodeId,
    message: `Import gap: ${message} Then ${HOW_TO_CLOSE}.`,
    isGap: true,
  }));
}
