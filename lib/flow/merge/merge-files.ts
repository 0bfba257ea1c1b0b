import { FileError } from "../../data/decode-file.ts";
import { readExactly, writeExactly } from "../exact-flow.ts";
import type { Flow } from "../flow.ts";
import { type ParsedFlow, parseFlow } from "../parse-flow.ts";
import { formatProblem } from "../problem.ts";
import { markConflicts } from "./mark-conflicts.ts";
import { takeSide } from "./markers.ts";
import { type FaultsOf, mergeFlows } from "./merge-flows.ts";
import type { Conflict, Side, Three } from "./sides.ts";

/** `text` has markers exactly when there are conflicts. */
export interface MergedFile {
  text: string;
  conflicts: Conflict[];
}

const NO_BASE = "Both sides added this file, in different ways.";
const TWO_BASES = "The branches have two common ancestors, which disagree on what has changed.";

/** Merges three versions of a flow's file. Throws a `FileError` where one cannot be taken for a flow. */
export function mergeFiles(files: Three<Uint8Array>, faultsOf: FaultsOf): MergedFile {
  const [ours, theirs] = [read(files.ours, "ours"), read(files.theirs, "theirs")];
  const faultsAsWritten = (flow: Flow) => {
    const written = parseFlow(writeExactly(flow), "");
    return written.findings ?? faultsOf(written.flow);
  };
  const mergeFrom = (base: Flow) => toFile(mergeFlows({ base, ours, theirs }, faultsAsWritten));
  // With no ancestor to go by, what one side added cannot be told from what the other deleted.
  const sideBySide = (message: string) => {
    const id = ours.id || theirs.id;
    const conflicts = [{ path: [], message }];
    return toFile({ ours: { ...ours, id }, theirs: { ...theirs, id: theirs.id || id }, conflicts });
  };

  const base = new TextDecoder().decode(files.base);
  if (base.trim() === "") return sideBySide(NO_BASE);
  if (takeSide(base, "ours") === base) return mergeFrom(read(files.base, "base"));

  // Where there are several common ancestors, git merges them first and leaves any markers in.
  const mergeBy = (side: Side) => mergeFrom(read(takeSide(base, side), "base"));
  const merged = mergeBy("ours");
  return merged.text === mergeBy("theirs").text ? merged : sideBySide(TWO_BASES);
}

/** Git's names for the files say nothing, so a flow that states no id is left without one. */
function read(content: Uint8Array | string, version: "base" | Side): Flow {
  const { flow, findings = [] } = inCanonicalOrder(content);
  const twin = flow?.nodes.find(({ id }, at) => id === flow.nodes[at + 1]?.id);
  if (flow && !twin) return flow;
  const [fault = { nodeId: twin?.id, message: "Two nodes have this id. Rename one." }] = findings;
  throw new FileError(formatProblem({ severity: "error", file: version, ...fault }));
}

/** So that a side which only ran `fmt` has changed nothing. */
function inCanonicalOrder(content: Uint8Array | string): ParsedFlow {
  const parsed = readExactly(content, "");
  return parsed.flow ? readExactly(writeExactly(parsed.flow), "") : parsed;
}

function toFile({ conflicts, ...flows }: Record<Side, Flow> & Pick<MergedFile, "conflicts">) {
  const text = markConflicts(withOneCanvas(flows));
  return { text, conflicts: text.includes("\n<<<<<<< ") ? conflicts : [] };
}

/** `markConflicts` sees to the nodes' positions, and this to the notes'. */
function withOneCanvas({ ours, theirs }: Record<Side, Flow>): Record<Side, Flow> {
  const stickyNotes = theirs.stickyNotes?.map((note) => {
    const { position, size } = ours.stickyNotes?.find(({ id }) => id === note.id) ?? note;
    return { ...note, position, size };
  });
  return { ours, theirs: { ...theirs, stickyNotes } };
}
