import { linkSubflows, siblingsAmong } from "../discovery/link-subflows.ts";
import { hashOf, loadFlow } from "../discovery/load-flow.ts";
import { moduleNode } from "../discovery/module-node.ts";
import { NodeSet } from "../discovery/node-set.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { FlowError } from "../errors.ts";
import type { Flow } from "../flow/flow.ts";
import { flowIdFromName, isFlowId } from "../flow/flow-id.ts";
import { withReferencesRenamed } from "../flow/flow-references.ts";
import { freeName, isAmong } from "../flow/free-name.ts";
import { type Finding, formatProblem, type Problem } from "../flow/problem.ts";
import { writeFlow } from "../flow/write-flow.ts";
import type { Contract } from "../security/contract.ts";
import { changeFiles } from "./change-files.ts";
import { contractSoFar } from "./contract-so-far.ts";
import { inTurn, refuseLiteralSecrets } from "./flow-files.ts";
import { dropLinks } from "./flow-links.ts";
import { placeFlow } from "./place-flow.ts";
import { type PlacedModule, placeModules, withModulesRenamed } from "./place-modules.ts";
import type { Project } from "./project.ts";
import type { Import } from "./read-import.ts";
import { StateError } from "./state-error.ts";
import { suppliedByImport } from "./supplied-by-import.ts";

export interface PlannedFlow {
  /** The flow as it would be once written. */
  loaded: LoadedFlow;
  /** The id that the file asks for. */
  statedId: string;
  contract: Contract | undefined;
  notes: Finding[];
}

export interface ImportPlan {
  flows: PlannedFlow[];
  nodes: NodeSet;
  modules: PlacedModule[];
  /** The new files, the flows last so that they never lack their modules. */
  files: { file: string; text: string }[];
  /** About the flows of the project that would run some of it. */
  warnings: Problem[];
  /** Differs when anything that would be written or allowed does. */
  fingerprint: string;
}

/** Works out where an import would go so that it replaces nothing. It writes nothing. */
export async function planImport(project: Project, imported: Import): Promise<ImportPlan> {
  const present = await project.registry.flows();
  const presentNodes = await project.registry.nodes();
  const modules = placeModules(project.root, imported.modules, presentNodes);
  const files = modules.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }]));
  const definitions = files.map(({ file, text }) => moduleNode(file, text));
  const nodes = new NodeSet([...presentNodes.definitions.values()], definitions);

  const all = [...present];
  const placed: Omit<PlannedFlow, "contract">[] = [];
  for (const { flow: renamed, ...rest } of withFreeIds(imported, present)) {
    const flow = withModulesRenamed(placeFlow(renamed, renamed, all), modules);
    await refuseLiteralSecrets(project, flow);
    const text = writeFlow(flow);
    const loaded = loadFlow(flow.id, text, nodes);
    if (!loaded.flow)
      throw new FlowError("INVALID_INPUT", loaded.problems.map(formatProblem).join("\n"));
    all.push(loaded);
    placed.push({ ...rest, loaded });
    files.push({ file: loaded.file, text });
  }

  const siblings = siblingsAmong(all);
  const flows = placed.map((each) => {
    const loaded = linkSubflows(each.loaded, siblings);
    const wasConverted =
      imported.format !== undefined || loaded.problems.some(({ isGap }) => isGap);
    const contract =
      loaded.plan?.contract ?? (wasConverted ? contractSoFar(loaded, siblings, nodes) : undefined);
    return { ...each, loaded, contract };
  });
  const warnings = suppliedByImport(
    flows.map(({ loaded }) => loaded.id),
    modules,
    present,
  );
  const contracts = flows.map(({ contract }) => contract);
  const fingerprint = hashOf(JSON.stringify([files, contracts, warnings]));
  return { flows, nodes, modules, files, warnings, fingerprint };
}

/** Writes an import if it is still the one that was reviewed, and gives its main flow's id. */
export function writeImport(
  project: Project,
  imported: Import,
  reviewedFingerprint: string,
): Promise<string> {
  return inTurn(project, async () => {
    const { flows, files, fingerprint } = await planImport(project, imported);
    if (fingerprint !== reviewedFingerprint) {
      throw new StateError("CONFLICT", "The project has changed meanwhile. Choose the file again.");
    }
    const changes = files.map(({ file, text }) => ({ file, after: Buffer.from(text) }));
    await changeFiles(project.root, changes);
    for (const { loaded } of flows) await dropLinks(project, loaded.id);
    return flows[0]?.loaded.id ?? "";
  });
}

/** Where the flows name each other, they still do. */
function withFreeIds({ flows }: Import, present: readonly LoadedFlow[]) {
  const taken = present.map(({ id }) => id);
  const stated = flows.map(({ flow }) => flow.id);
  const placed = flows.map(({ flow, notes }) => {
    const wanted = isFlowId(flow.id) ? flow.id : flowIdFromName(flow.id) || "imported";
    // No flow moves to an id that another of them states, so no reference is renamed twice.
    const isTaken = (each: string) =>
      isAmong(taken, each) || (each !== flow.id && isAmong(stated, each));
    const id = freeName(wanted, isTaken);
    taken.push(id);
    return { flow: { ...flow, id }, notes, statedId: flow.id };
  });
  const moved = placed.filter(({ flow, statedId }) => flow.id !== statedId);
  const follow = (flow: Flow) =>
    moved.reduce((each, move) => withReferencesRenamed(each, move.statedId, move.flow.id), flow);
  return placed.map((each) => ({ ...each, flow: follow(each.flow) }));
}
