import type { Flow } from "../flow/flow.ts";
import { compare, writeFlow } from "../flow/write-flow.ts";
import { linkAll } from "./link-subflows.ts";
import { loadFlow } from "./load-flow.ts";
import type { NodeSet } from "./node-set.ts";
import type { LoadedFlow } from "./registry-interface.ts";

/** A project's flows as they would be with this one saved, and that one among them. */
export function withFlow(flows: readonly LoadedFlow[], flow: Flow, nodes: NodeSet) {
  const others = flows.filter(({ id }) => id !== flow.id);
  const unlinked = loadFlow(flow.id, writeFlow(flow), nodes);
  const after = linkAll([...others, unlinked].sort((a, b) => compare(a.id, b.id)));
  return { after, draft: after.find(({ id }) => id === flow.id) ?? unlinked };
}
