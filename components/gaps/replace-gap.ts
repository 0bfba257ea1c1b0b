import type { Flow } from "../../lib/flow/flow.ts";
import type { NodeTypeInfo } from "../../lib/node/node-type.ts";
import { INPUT_PORT, OUTPUT_PORT } from "../../lib/node/ports.ts";

/** Gives a node that was not imported a type. Its edges move to that type's ports. */
export function replaceGap(
  flow: Flow,
  nodeId: string,
  { type, inputs, outputs }: NodeTypeInfo,
): Flow {
  function portAmong(ports: readonly string[], handle: string | undefined, plain: string) {
    const port = ports.find((each) => each === handle) ?? ports[0];
    return port === plain ? undefined : port;
  }
  const edges = flow.edges.map((edge) => ({
    ...edge,
    ...(edge.source === nodeId && {
      sourceHandle: portAmong(outputs, edge.sourceHandle, OUTPUT_PORT),
    }),
    ...(edge.target === nodeId && {
      targetHandle: portAmong(inputs, edge.targetHandle, INPUT_PORT),
    }),
  }));
  const nodes = flow.nodes.map((node) => (node.id === nodeId ? { ...node, type } : node));
  return { ...flow, nodes, edges };
}
