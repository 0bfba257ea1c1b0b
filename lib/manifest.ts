import { z } from "zod";
import { deferredNode, type NodeFacts, packagedNode } from "./discovery/deferred-node.ts";
import { fixedRegistry } from "./discovery/fixed-registry.ts";
import { linkAll } from "./discovery/link-subflows.ts";
import { loadFlow } from "./discovery/load-flow.ts";
import { moduleNode } from "./discovery/module-node.ts";
import { builtInNodes, NodeSet } from "./discovery/node-set.ts";
import type { Registry } from "./discovery/registry-interface.ts";
import type { NodePackage } from "./engine-process/protocol.ts";
import type { CompiledCard } from "./node/card.ts";
import type { NodeDefinition } from "./node/define-node.ts";
import type { NodeTypeInfo } from "./node/node-type.ts";

/** All that a production server knows of its project. The build writes it, as a module. */
export interface Manifest {
  flows: [id: string, text: string][];
  nodes: ManifestNode[];
  /** Only in an app that has the editor in production. */
  cards?: [type: string, card: CompiledCard][];
}

/** With the schemas as JSON Schema. */
type Facts = NodeTypeInfo & Pick<NodeFacts, "needs" | "sideEffects" | "timeoutMs" | "perRow">;

export type ManifestNode =
  | { file: string; moduleText: string }
  | { facts: Facts; package: NodePackage }
  | { facts: Facts; file: string; importFile(): Promise<{ default?: unknown }> };

/** A registry that reads no file. */
export function manifestRegistry(manifest: Manifest): Registry {
  return fixedRegistry(async () => {
    const builtIn = (await builtInNodes()).map(({ definition }) => definition);
    const nodes = new NodeSet(builtIn, manifest.nodes.map(toDefinition));
    for (const [type, card] of manifest.cards ?? []) nodes.cards.set(type, card);
    return { nodes, flows: linkAll(manifest.flows.map(([id, text]) => loadFlow(id, text, nodes))) };
  });
}

function toDefinition(node: ManifestNode): NodeDefinition {
  if ("moduleText" in node) return moduleNode(node.file, node.moduleText);
  const { needs, sideEffects, timeoutMs, ...described } = node.facts;
  const schema = z.fromJSONSchema(described.settings);
  const facts = {
    ...node.facts,
    output: undefined,
    settings: schema instanceof z.ZodObject ? schema : z.looseObject({}),
  };
  const definition =
    "package" in node
      ? packagedNode(facts, node.package)
      : deferredNode(facts, node.file, node.importFile);
  return { ...definition, described: { ...described, file: definition.file } };
}
