import { FileError } from "../../../data/decode-file.ts";
import { type JsonObject, ownField } from "../../../data/json.ts";
import type { NodeSet } from "../../../discovery/node-set.ts";
import { FlowError } from "../../../errors.ts";
import { flowSchema } from "../../../flow/file-schema.ts";
import type { Flow } from "../../../flow/flow.ts";
import { flowFromJson } from "../../../flow/parse-flow.ts";
import { type Finding, formatProblem, inFile } from "../../../flow/problem.ts";
import { flowToJson } from "../../../flow/write-flow.ts";
import { convertImport } from "../../../project/convert-import.ts";
import type { Project } from "../../../project/project.ts";
import { graphFaults, shapeFaults } from "../../../runtime/plan/unplanned-graph.ts";

const MAX_PROBLEMS_SHOWN = 10;
const USE_IMPORT = "Bring it in with `nextviz import`";

export interface SentFlow {
  flow: Flow;
  /** The other tool that it is from. */
  format?: string;
  /** What was carried over with a difference. */
  notes: Finding[];
}

/**
 * The flow that a request asks for: `sent`, over the keys of `base` that it leaves out. Its settings
 * may be unfinished, as in the editor, but its graph may have no fault that `saved` does not have.
 */
export async function readSentFlow(
  project: Project,
  { id, sent, base, saved }: { id: string; sent: JsonObject; base?: Flow; saved?: Flow },
): Promise<SentFlow> {
  const nodes = await project.registry.nodes();
  const converted = hasStrangeTypes(sent, nodes, saved)
    ? await convert(project, id, sent)
    : undefined;
  if (converted && sent.edges === undefined && base?.edges.length) {
    refuse([{ message: 'Nodes of another tool need their "edges" sent with them.' }]);
  }
  const entries = Object.entries({
    ...(base && (flowToJson(base) as JsonObject)),
    ...(converted ? { importGaps: null, ...(flowToJson(converted.flow) as JsonObject) } : sent),
    id,
  });
  // Under a key that is not the format's, `null` is the user's data.
  const isRemoved = (key: string, value: unknown) =>
    value === null && (Object.hasOwn(flowSchema.shape, key) || key === "stickyNotes");
  const merged = Object.fromEntries(entries.filter(([key, value]) => !isRemoved(key, value)));
  const { flow, findings = [] } = flowFromJson(merged, id);
  if (!flow) refuse(findings);

  // A converter makes gaps of what it cannot place, so only the graph as it was sent is judged.
  const asSent = converted && flowFromJson(sent, id).flow;
  const faults = converted ? (asSent ? shapeFaults(asSent) : []) : graphFaults(flow, nodes);
  const known = new Set(
    (saved ? graphFaults(saved, nodes) : []).map((each) => JSON.stringify(each)),
  );
  const added = faults.filter((each) => !known.has(JSON.stringify(each)));
  if (added.length > 0) refuse(added);
  return { notes: [], ...converted, flow };
}

function hasStrangeTypes(sent: JsonObject, { definitions }: NodeSet, saved?: Flow): boolean {
  const inUse = new Set(saved?.nodes.map(({ type }) => type));
  const nodes = Array.isArray(sent.nodes) ? sent.nodes : [];
  const types = nodes.map((node) => String(ownField(node, "type")));
  return types.some((type) => !definitions.has(type) && !inUse.has(type));
}

async function convert(
  project: Project,
  id: string,
  sent: JsonObject,
): Promise<SentFlow | undefined> {
  const text = JSON.stringify({ ...sent, id });
  const file = { name: `${id}.json`, stem: id, text, content: Buffer.from(text) };
  const imported = await convertImport(project, file).catch((thrown) => {
    if (!(thrown instanceof FileError)) throw thrown;
    return refuse([{ message: thrown.message }]);
  });
  if (!imported) return undefined;
  const {
    format,
    flows: [main, ...others],
    modules,
    secrets,
  } = imported;
  if (secrets.length > 0) {
    const message = `It spells out a secret. ${USE_IMPORT}, which writes ${secrets.join(" and ")} in its place.`;
    refuse([{ message }]);
  }
  if (!main || others.length + modules.size > 0) {
    refuse([{ message: `It comes with modules or further flows. ${USE_IMPORT}.` }]);
  }
  return { ...main, format };
}

function refuse(findings: readonly Finding[]): never {
  const problems = inFile("The flow", findings.slice(0, MAX_PROBLEMS_SHOWN));
  throw new FlowError("INVALID_INPUT", problems.map(formatProblem).join("\n"));
}
