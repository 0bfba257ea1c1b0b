import { suggest } from "../../data/near-miss.ts";
import type { Flow } from "../../flow/flow.ts";
import type { Finding } from "../../flow/problem.ts";
import { outputPortsOf } from "../../node/ports.ts";
import { CompiledSettings } from "../templates/compile-settings.ts";
import type { PlannedNode, Region } from "./plan.ts";
import type { NodeTypes } from "./plan-flow.ts";

/** Puts each node of a known type in `byId`, with no edges yet. */
export function* resolveNodes(
  flow: Flow,
  types: NodeTypes,
  byId: Map<string, PlannedNode>,
  region: Region,
): Generator<Finding> {
  const seen = new Set<string>();
  for (const node of flow.nodes) {
    const { id: nodeId, type } = node;
    const definition = types.definitions.get(type);
    if (seen.has(nodeId)) {
      yield { nodeId, message: "Two nodes have this id. Rename one." };
    } else if (definition) {
      const settings = new CompiledSettings(node.data, definition.settings);
      const ports = outputPortsOf(definition.outputs, node);
      byId.set(nodeId, {
        index: 0,
        node,
        definition,
        settings,
        ports,
        incoming: [],
        children: [],
        region,
        slot: 0,
        unblocks: [],
        body: undefined,
        fixedSettings: undefined,
      });
    } else if (!node.importGaps?.length) {
      const advice =
        types.whyMissing(type) ??
        (suggest(type, types.definitions.keys()).trim() || "`nextviz nodes` lists them.");
      yield { nodeId, message: `There is no node type "${type}". ${advice}` };
    }
    seen.add(nodeId);
  }
}
