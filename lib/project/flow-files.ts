import path from "node:path";
import { writeAtomically } from "../data/write-atomically.ts";
import { findFlow } from "../discovery/find-flow.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { FlowError, systemCodeOf } from "../errors.ts";
import type { Flow } from "../flow/flow.ts";
import { FLOW_ID_RULE, flowFileOf, isFlowId } from "../flow/flow-id.ts";
import { parseFlow } from "../flow/parse-flow.ts";
import { formatProblem, inFile } from "../flow/problem.ts";
import { type Webhook, webhooksOf } from "../flow/webhooks.ts";
import { writeFlow } from "../flow/write-flow.ts";
import { findLiteralSecrets } from "../security/literal-secrets.ts";
import { dropLinks } from "./flow-links.ts";
import { knownSecrets } from "./known-secrets.ts";
import type { Project } from "./project.ts";
import { StateError } from "./state-error.ts";

/** Writes a new flow's file, and never over another. */
export async function createFlowFile(project: Project, flow: Flow): Promise<void> {
  await refuseLiteralSecrets(project, flow);
  try {
    await writeAtomically(pathOf(project, flow.id), canonical(flow), { mustBeNew: true });
  } catch (thrown) {
    if (systemCodeOf(thrown) !== "EEXIST") throw thrown;
    throw new StateError("CONFLICT", `${flowFileOf(flow.id)} exists already. Choose another name.`);
  }
  await dropLinks(project, flow.id);
}

const lastWrites = new WeakMap<Project, Promise<unknown>>();

/** One write at a time, or two tabs could both find the revision that they began from. */
export function inTurn<T>(project: Project, write: () => Promise<T>): Promise<T> {
  const writing = (lastWrites.get(project) ?? Promise.resolve()).then(write, write);
  lastWrites.set(project, writing);
  return writing;
}

/** Replaces a flow's file if it is still at `baseRevision`. An unchanged flow changes no byte. */
export function saveFlowFile(project: Project, flow: Flow, baseRevision: string): Promise<void> {
  return inTurn(project, async () => {
    const file = pathOf(project, flow.id);
    const text = canonical(flow);
    const current = await findFlow(project.registry, flow.id);
    if (current.flow && writeFlow(current.flow) === text) return;
    const isBase = ({ flow, revision }: LoadedFlow) => flow && revision === baseRevision;
    if (isBase(current)) await refuseLiteralSecrets(project, flow);
    // Looking for secrets reads every flow, which leaves a text editor time to save.
    if (!isBase(current) || !isBase(await findFlow(project.registry, flow.id))) {
      throw new StateError("CONFLICT", `${current.file} has changed since it was opened.`);
    }
    await writeAtomically(file, text);
  });
}

/** A flow whose file can be read, under the id of that file whatever id it states. */
export async function readableFlow(
  project: Project,
  id: string,
): Promise<LoadedFlow & { flow: Flow }> {
  const loaded = await findFlow(project.registry, id);
  if (loaded.flow) return { ...loaded, flow: { ...loaded.flow, id } };
  throw new FlowError("INVALID_FLOW", `${loaded.file} cannot be read as a flow. Repair it first.`);
}

export function webhooksOfAll(flows: readonly LoadedFlow[]): Webhook[] {
  return flows.flatMap(({ flow }) => (flow ? webhooksOf(flow) : []));
}

/** A flow's file is meant to be committed and shared. */
export async function refuseLiteralSecrets(project: Project, flow: Flow): Promise<void> {
  const findings = findLiteralSecrets(flow, await knownSecrets(project, flow));
  if (findings.length === 0) return;
  const problems = inFile(flowFileOf(flow.id), findings).map(formatProblem);
  throw new FlowError("INVALID_INPUT", problems.join("\n"));
}

export function requireFlowId(id: string): void {
  if (!isFlowId(id))
    throw new FlowError("INVALID_INPUT", `"${id}" cannot be used. ${FLOW_ID_RULE}`);
}

function pathOf({ root }: Project, id: string): string {
  requireFlowId(id);
  return path.join(/* turbopackIgnore: true */ root, flowFileOf(id));
}

/** A flow may be saved half drawn, but never in a form that could not be opened again. */
function canonical(flow: Flow): string {
  const { flow: reread, findings = [] } = parseFlow(writeFlow(flow), flow.id);
  if (reread?.id === flow.id) return writeFlow(reread);
  const problems = inFile(flowFileOf(flow.id), findings).map(formatProblem);
  throw new FlowError("INVALID_INPUT", problems.join("\n") || "The flow has two ids.");
}
