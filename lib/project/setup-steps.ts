import type { Flow } from "../flow/flow.ts";
import { inferContract } from "../runtime/plan/infer-contract.ts";
import { wiredNodes } from "../runtime/plan/unplanned-graph.ts";
import { findNix, stepToSandbox } from "../sandbox/process/installs.ts";
import { SECRETS_FILE } from "../security/secrets.ts";
import type { Project } from "./project.ts";

const inWords = new Intl.ListFormat("en-GB");

/** For each node that lacks an install or a key, the next step to take. The flow may have errors. */
export async function setupSteps(
  project: Project,
  flow: Flow,
): Promise<[nodeId: string, step: string][]> {
  const nodes = await project.registry.nodes();
  const needs = wiredNodes(flow, nodes).map((planned) => {
    return { ...planned, contract: inferContract([planned]) };
  });
  const secrets = await project.secrets.including(needs.flatMap((each) => each.contract.secrets));
  const sandboxStep = stepToSandbox();
  const hasNix = findNix() !== undefined;

  function stepFor({ node, definition, contract }: (typeof needs)[number]): string | undefined {
    if (node.active === false || node.bypass) return undefined;
    const isConfined = definition.package || (contract.shell && flow.contract?.shell !== "host");
    if (isConfined && sandboxStep) return sandboxStep;
    if (contract.nix.length > 0 && !hasNix) return "Install Nix.";
    const unset = contract.secrets.filter((name) => secrets.find(name) === undefined);
    if (unset.length === 0) return undefined;
    return `Set ${inWords.format(unset)} in ${SECRETS_FILE}, or under Settings.`;
  }

  const steps = new Map(needs.map((each) => [each.node.id, stepFor(each)]));
  return flow.nodes.flatMap(({ id, type }): [string, string][] => {
    const packages = nodes.uninstalled.get(type)?.packages;
    const step = packages ? `Run npm install ${packages.join(" ")}` : steps.get(id);
    return step === undefined ? [] : [[id, step]];
  });
}
