import { graphFaults } from "../../lib/cli/merge/graph-faults.ts";
import { builtInNodes, NodeSet } from "../../lib/discovery/node-set.ts";
import { describePlace } from "../../lib/flow/merge/describe-place.ts";
import { takeSide } from "../../lib/flow/merge/markers.ts";
import { mergeFiles } from "../../lib/flow/merge/merge-files.ts";
import { parseFlow } from "../../lib/flow/parse-flow.ts";
import { writeFlow } from "../../lib/flow/write-flow.ts";

const builtIn = (await builtInNodes()).map(({ definition }) => definition);
const types = new NodeSet(builtIn, []);

const textOf = (file) => (typeof file === "string" ? file : JSON.stringify(file));
export const read = (file) => parseFlow(textOf(file), "").flow;
export const canonical = (file) => writeFlow(read(file));
export const faultsOf = (flow) => graphFaults(flow, types);

/** Merges three files, each text or JSON. `ours` and `theirs` are what picking that side gives. */
export function merge(...files) {
  const [base, ours, theirs] = files.map((file) => Buffer.from(textOf(file)));
  const { text, conflicts } = mergeFiles({ base, ours, theirs }, faultsOf);
  return {
    text,
    conflicts: conflicts.map(({ path, message }) => `${describePlace(path)}: ${message}`),
    markers: [...text.matchAll(/^<{7} ours: (.*)/gm)].map(([, about]) => about),
    ours: canonical(takeSide(text, "ours")),
    theirs: canonical(takeSide(text, "theirs")),
  };
}
