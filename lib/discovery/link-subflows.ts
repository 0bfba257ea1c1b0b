import { suggest } from "../data/near-miss.ts";
import type { FlowEdge } from "../flow/flow.ts";
import { type Finding, formatProblem, inFile, isError } from "../flow/problem.ts";
import { portsOf, subflowNodesOf } from "../flow/subflows.ts";
import { ERROR_PORT, INPUT_PORT, OUTPUT_PORT } from "../node/ports.ts";
import { widenContract } from "../security/narrow-contract.ts";
import { hashOf } from "./load-flow.ts";
import type { LoadedFlow } from "./registry-interface.ts";

export interface Siblings {
  find(id: string): LoadedFlow | undefined;
  ids(): Iterable<string>;
}

export function siblingsAmong(flows: readonly LoadedFlow[]): Siblings {
  const byId = new Map(flows.map((flow) => [flow.id, flow]));
  return { find: (id) => byId.get(id), ids: () => byId.keys() };
}

const linked = new WeakMap<LoadedFlow, { key: string; result: LoadedFlow }>();

/** Joins a flow to the subflows that it reaches. Together they are the version that a run keeps to. */
export function linkSubflows(loaded: LoadedFlow, siblings: Siblings): LoadedFlow {
  if (!loaded.plan?.callsSubflows) return loaded;
  const members = new Map<string, LoadedFlow | undefined>([[loaded.id, loaded]]);
  for (const member of members.values()) {
    for (const { child } of subflowNodesOf(member?.flow)) {
      if (!members.has(child)) members.set(child, siblings.find(child));
    }
  }
  const key = JSON.stringify([...members].map(([id, member]) => [id, member?.revision]));
  const earlier = linked.get(loaded);
  if (earlier?.key === key) return earlier.result;

  const findings = checkMembers(loaded, members, siblings);
  const plans = [...members.values()].flatMap((member) => member?.plan ?? []);
  const { plan } = loaded;
  const contract = widenContract(
    plan.ownContract,
    plans.map((each) => each.ownContract),
    plan.flow.contract,
  );
  const subflows = new Map(plans.map((each) => [each.flow.id, each]));
  const result = {
    ...loaded,
    plan: findings.length === 0 ? { ...plan, hash: hashOf(key), contract, subflows } : undefined,
    problems: [...loaded.problems, ...inFile(loaded.file, findings)],
  };
  linked.set(loaded, { key, result });
  return result;
}

function checkMembers(
  main: LoadedFlow,
  members: Map<string, LoadedFlow | undefined>,
  siblings: Siblings,
): Finding[] {
  const own = checkCalls(main, members, siblings);
  if (own.length > 0) return own;
  for (const member of members.values()) {
    if (!member || member === main) continue;
    const [problem] = [
      ...member.problems.filter(isError),
      ...inFile(member.file, checkCalls(member, members, siblings)),
    ];
    if (!problem) continue;
    const call = subflowNodesOf(main.flow).find(({ child }) => child === member.id);
    return [{ nodeId: call?.nodeId, message: `A subflow has an error: ${formatProblem(problem)}` }];
  }
  return [];
}

function checkCalls(
  { flow }: LoadedFlow,
  members: Map<string, LoadedFlow | undefined>,
  siblings: Siblings,
): Finding[] {
  const calls = subflowNodesOf(flow);
  const edgesAt = new Map(calls.map(({ nodeId }): [string, FlowEdge[]] => [nodeId, []]));
  for (const edge of flow?.edges ?? []) {
    for (const end of [edge.source, edge.target]) edgesAt.get(end)?.push(edge);
  }
  return calls.flatMap(({ nodeId, child }): Finding[] => {
    const member = members.get(child);
    if (!member) {
      return [
        {
          nodeId,
          setting: "flow",
          message: `There is no flow "${child}".${suggest(child, siblings.ids())}`,
        },
      ];
    }
    if (!member.flow) return [];
    const { inputs, outputs } = portsOf(member.flow);
    const unknown = (handle: string | undefined, known: string[], kind: string): Finding[] =>
      handle === undefined || known.includes(handle)
        ? []
        : [
            {
              nodeId,
              message: `"${child}" has no ${kind} named "${handle}".${suggest(handle, known)}`,
            },
          ];
    return (edgesAt.get(nodeId) ?? []).flatMap(({ source, sourceHandle, target, targetHandle }) => [
      ...(target === nodeId ? unknown(targetHandle, [...inputs, INPUT_PORT], "subflowInput") : []),
      ...(source === nodeId && sourceHandle !== ERROR_PORT
        ? unknown(sourceHandle, [...outputs, OUTPUT_PORT], "subflowOutput")
        : []),
    ]);
  });
}

/** Links each of a closed set of flows to the others. */
export function linkAll(flows: readonly LoadedFlow[]): LoadedFlow[] {
  const siblings = siblingsAmong(flows);
  return flows.map((flow) => linkSubflows(flow, siblings));
}
