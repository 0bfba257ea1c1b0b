import { INPUT_PORT } from "../../node/ports.ts";
import { endsOf } from "../diff/diff-edges.ts";
import type { FlowEdge, FlowNode } from "../flow.ts";
import { mergeOrder } from "./merge-order.ts";
import { mergeValues } from "./merge-values.ts";
import { byKey, mapThree, onlyChange, type Resolve, type Side, type Three } from "./sides.ts";

/** `${2}`, `inputs[1]`, or `inputs` as a whole. */
const READ_BY_PLACE = /\$\{(\d+)\}|\binputs\b(?:(?:\?\.)?\[(\d+)\])?/g;

/** The edges into one node, or the reason why no order of them suits both sides. */
export function mergeInputs(
  lists: Three<FlowEdge[]>,
  nodes: Three<FlowNode | undefined>,
  resolve: Resolve,
): FlowEdge[] | string {
  const side = onlyChange(lists);
  const merged = side ? lists[side] : mergeEdges(lists, resolve);
  if (!merged)
    return "Both sides put the edges into it in a new order, which is that of its inputs.";
  const upset = (each: Side) => whyUpset(each, merged, lists, nodes);
  return upset("ours") ?? upset("theirs") ?? merged;
}

function mergeEdges(lists: Three<FlowEdge[]>, resolve: Resolve): FlowEdge[] | undefined {
  const edges = mapThree(lists, (list) => byKey(list, endsOf));
  const { order, isContested } = mergeOrder(mapThree(edges, (each) => [...each.keys()]));
  if (isContested) return undefined;
  return order.flatMap((key) => {
    const versions = mapThree(edges, (each) => each.get(key));
    const target = (versions.ours ?? versions.theirs)?.target ?? "";
    return mergeValues(versions, ["edges", target], resolve) ?? [];
  });
}

/** A side that chose which parent comes at some place must still find that parent there. */
function whyUpset(
  side: Side,
  merged: FlowEdge[],
  lists: Three<FlowEdge[]>,
  nodes: Three<FlowNode | undefined>,
): string | undefined {
  const [own, base] = [lists[side], lists.base];
  if (own === merged || !nodes.ours || !nodes.theirs) return undefined;

  for (const port of new Set(own.map(portOf))) {
    const firstIn = (edges: FlowEdge[]) => edges.find((edge) => portOf(edge) === port);
    const [meant, found] = [firstIn(own), firstIn(merged)];
    if (differ(meant, firstIn(base)) && differ(meant, found)) {
      return `The sides lead different nodes to its "${port}": ${rivals(meant, found)}.`;
    }
  }

  const readBefore = placesRead(nodes.base, base.length);
  for (const at of placesRead(nodes[side], own.length)) {
    const isChosen = !readBefore.has(at) || differ(own[at], base[at]);
    if (isChosen && own[at] && differ(own[at], merged[at])) {
      return `It reads its inputs by place, and the sides differ on number ${at + 1}: ${rivals(own[at], merged[at])}.`;
    }
  }
  return undefined;
}

/** Counted from 0. */
function placesRead(node: FlowNode | undefined, count: number): Set<number> {
  const reads = [...JSON.stringify(node?.data ?? {}).matchAll(READ_BY_PLACE)];
  const places = reads.flatMap(([, placeholder, index]) => {
    if (placeholder) return Number(placeholder) - 1;
    return index ? Number(index) : [...Array(count).keys()];
  });
  return new Set(places);
}

function portOf({ targetHandle = INPUT_PORT }: FlowEdge): string {
  return targetHandle;
}

function differ(a: FlowEdge | undefined, b: FlowEdge | undefined): boolean {
  return (a && endsOf(a)) !== (b && endsOf(b));
}

function rivals(...edges: (FlowEdge | undefined)[]): string {
  return edges.map((edge) => (edge ? `"${edge.source}"` : "none")).join(" or ");
}
