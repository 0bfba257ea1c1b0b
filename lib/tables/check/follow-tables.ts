import { FlowError } from "../../errors.ts";
import type { Flow } from "../../flow/flow.ts";
import { type Finding, isError, MAX_FINDINGS } from "../../flow/problem.ts";
import { sortGraph } from "../../flow/sort-graph.ts";
import { ERROR_PORT, INPUT_PORT, isToolsPort } from "../../node/ports.ts";
import { inferContract } from "../../runtime/plan/infer-contract.ts";
import type { IncomingEdge, PlannedNode } from "../../runtime/plan/plan.ts";
import type { NodeTypes } from "../../runtime/plan/plan-flow.ts";
import { wiredNodes } from "../../runtime/plan/unplanned-graph.ts";
import { type Contract, effectiveContract } from "../../security/contract.ts";
import { isWrittenEarlier } from "./earlier-writes.ts";
import { shapeOfNode } from "./node-shape.ts";
import { Probe, type ProbeHost } from "./probe.ts";
import { eitherOf, negated, type Shape } from "./shape.ts";
import { sureEdges } from "./sure-edges.ts";
import type { Visit } from "./visit.ts";

export interface FollowedNode {
  planned: PlannedNode;
  input: Shape;
  output: Shape;
}

export interface FollowedTables {
  nodes: ReadonlyMap<string, FollowedNode>;
  findings: Finding[];
  contract: Contract;
}

/**
 * Follows columns down a flow's edges, however broken the flow is. `known` is what validation has
 * found. No node runs, and files are read only within the flow's contract.
 */
export async function followTables(
  host: ProbeHost,
  { flow, types, known }: { flow: Flow; types: NodeTypes; known: readonly Finding[] },
  signal: AbortSignal,
): Promise<FollowedTables> {
  const wired = wiredNodes(flow, types);
  const contract = effectiveContract(inferContract(wired), flow.contract);
  const ordered = inOrder(wired);
  const sure = sureEdges(ordered);
  const probe = new Probe(host, contract, signal);
  const faulty = new Set(known.filter(isError).map(({ nodeId }) => nodeId));
  const edgeCounts = new Map<string, number>();
  for (const { target } of flow.edges) edgeCounts.set(target, (edgeCounts.get(target) ?? 0) + 1);
  const nodes = new Map<string, FollowedNode>();
  const findings: Finding[] = [];

  function shapeBy({ parent, port }: IncomingEdge): Shape {
    if (port === ERROR_PORT || isToolsPort(parent.node, port)) return {};
    const followed = nodes.get(parent.node.id);
    return followed ? shapeAtPort(followed, port) : {};
  }

  function visitTo(planned: PlannedNode): Visit {
    const { node, incoming } = planned;
    const { id: nodeId } = node;
    const edges = incoming.filter(({ setting }) => setting === undefined);
    const arrivals = edges.map((edge) => ({ port: edge.targetPort, shape: shapeBy(edge) }));
    // An edge from a node of an unknown type is not among `incoming`, and may bring anything.
    const missing = (edgeCounts.get(nodeId) ?? 0) - incoming.length;
    for (let left = missing; left > 0; left--) arrivals.push({ port: INPUT_PORT, shape: {} });
    // The input is what comes by the first edge that is taken.
    const firstSure = missing > 0 ? -1 : edges.findIndex((edge) => sure.has(edge));
    const candidates = firstSure < 0 ? arrivals : arrivals.slice(0, firstSure + 1);
    return {
      planned,
      arrivals,
      input: eitherOf(candidates.map(({ shape }) => shape)),
      hasErrors: faulty.has(nodeId),
      mendFirst: `Mend the problem in "${nodeId}" to see these rows.`,
      probe,
      shapeOf: (id) => nodes.get(id)?.output ?? {},
      async findFile(name) {
        if (isWrittenEarlier(planned, name, contract)) return {};
        return (await probe.permit(name, nodeId)) ?? { obstacle: `There is no file ${name} yet.` };
      },
      report: (finding) => findings.push({ nodeId, ...finding }),
    };
  }

  let isOutOfTime = false;
  for (const planned of ordered) {
    const visit = visitTo(planned);
    const output = await shapeOfNode(visit).catch((thrown): Shape => {
      if (!signal.aborted) return explain(thrown, visit);
      const message = "Finding its columns took too long, so they were not checked.";
      if (!isOutOfTime) visit.report({ severity: "warning", message });
      isOutOfTime = true;
      return {};
    });
    nodes.set(planned.node.id, { planned, input: visit.input, output });
  }
  return { nodes, findings: findings.slice(0, MAX_FINDINGS), contract };
}

export function shapeAtPort({ planned, output }: FollowedNode, port: string): Shape {
  const { table, outputs } = planned.definition;
  return table === "partition" && port === outputs[1] && !planned.node.bypass
    ? negated(output)
    : output;
}

/** A fault of the flow or its file is an error. One of this machine only keeps it from being checked. */
function explain(thrown: unknown, { planned, report, mendFirst }: Visit): Shape {
  if (!(thrown instanceof FlowError)) throw thrown;
  const { code, message } = thrown;
  if (code !== "INVALID_INPUT" && code !== "PERMISSION_DENIED") {
    report({ severity: "warning", message: `Its columns were not checked. ${message}` });
    return { obstacle: message };
  }
  const { table } = planned.definition;
  const setting = table === "read" ? "path" : table === "sql" ? "query" : undefined;
  report({ setting, message });
  return { obstacle: mendFirst };
}

/** Parents before children. Those on or after a cycle are left out. */
function inOrder(wired: readonly PlannedNode[]): PlannedNode[] {
  const byId = new Map(wired.map((each) => [each.node.id, each]));
  const edges = wired.flatMap(({ node, incoming }) =>
    incoming.map(({ parent }) => ({ source: parent.node.id, target: node.id })),
  );
  return sortGraph([...byId.keys()], edges).order.flatMap((id) => byId.get(id) ?? []);
}
