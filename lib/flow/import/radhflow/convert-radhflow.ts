import * as z from "zod";
import { FileError } from "../../../data/decode-file.ts";
import type { JsonObject } from "../../../data/json.ts";
import { flowSchema, nodeSchema } from "../../file-schema.ts";
import { flowFromJson } from "../../parse-flow.ts";
import type { Finding } from "../../problem.ts";
import type { Conversion, Destination, Remarks } from "../conversion.ts";
import { applySchemas } from "./column-types.ts";
import { type Link, readLinks } from "./read-links.ts";
import { type PipelineNode, readNode } from "./read-node.ts";
import { readPipeline } from "./read-pipeline.ts";
import { readYaml } from "./read-yaml.ts";
import { respellSettings } from "./respell-settings.ts";
import { nameTables } from "./sql-query.ts";
import { rewriteTemplates } from "./templates.ts";
import { toEdges } from "./to-edges.ts";
import { toJson } from "./to-json.ts";
import { type Entries, lineIn, type Tree, textAt } from "./tree.ts";

const [FLOW_KEYS, NODE_KEYS] = [flowSchema, nodeSchema].map((schema) =>
  z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }),
);

/** Turns a Radhflow pipeline, in any mix of its spellings, into a flow. */
export function convertRadhflow(text: string, destination: Destination): Conversion {
  const remarks: Remarks = { notes: [], gaps: [] };
  try {
    return { ...convert(readYaml(text), destination, remarks), ...remarks };
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    remarks.gaps.push({ line: thrown.line ?? 1, message: thrown.message });
    return { ...remarks, lineOf: () => 1 };
  }
}

function convert(root: Tree, destination: Destination, remarks: Remarks) {
  const { notes, gaps } = remarks;
  const pipeline = readPipeline(root, remarks);
  const nodes = Array.from(pipeline.nodes, ([id, tree]) =>
    readNode(id, tree, destination, remarks),
  );
  const byId = new Map(nodes.map((node) => [node.id, node]));
  for (const node of nodes) respellSettings(node, destination, remarks);

  const links = readLinks(byId, pipeline.edges);
  const incoming = new Map(nodes.map((node): [PipelineNode, Link[]] => [node, []]));
  for (const link of links) incoming.get(link.to.node)?.push(link);
  for (const [node, own] of incoming) applyPorts(node, own, remarks);
  applySchemas(nodes, links, destination, remarks);

  const objectOf = (entries: Entries, schema: unknown) =>
    toJson({ kind: "map", entries, line: 1 }, schema, notes) as JsonObject;
  const file = {
    ...objectOf(pipeline.details, FLOW_KEYS),
    nodes: nodes.map(({ id, type, options, settings, known }) => ({
      ...objectOf(options, NODE_KEYS),
      id,
      type,
      data: objectOf(settings, known?.settings),
    })),
  };
  const { flow, findings = [] } = flowFromJson(file, destination.flowId, (path) => {
    const [key, at, ...rest] = path;
    const node = key === "nodes" ? nodes[Number(at)] : undefined;
    return node ? lineInNode(node, node.options, rest) : lineIn(root, path);
  });
  gaps.push(...findings.map((finding) => ({ line: 1, ...finding })));

  function lineOf({ nodeId, setting, message }: Finding): number {
    // A finding that is about no setting opens with the path of its key, if it has one.
    const path = (setting ?? /^"(.*?)"/.exec(message)?.[1])?.match(/[^.[\]]+/g) ?? [];
    const node = nodeId === undefined ? undefined : byId.get(nodeId);
    if (!node) return lineIn(root, path);
    return lineInNode(node, setting === undefined ? node.options : node.settings, path);
  }
  const unused = Array.from(pipeline.unused, ([key, tree]) => ({
    key,
    value: toJson(tree, undefined, []),
    line: tree.line,
  }));
  return { flow: flow && { ...flow, edges: toEdges(links, flow.nodes, notes) }, unused, lineOf };
}

/** What a node's declared inputs mean for its settings. */
function applyPorts(node: PipelineNode, incoming: readonly Link[], { gaps }: Remarks): void {
  for (const [name, { line, type }] of node.inputs) {
    // A lone input that nothing leads to gets the payload.
    if (node.inputs.size > 1 && !incoming.some(({ to }) => to.port === name)) {
      const message = `Nothing leads to its input "${name}". Add "from: ref(node.port)", or an edge.`;
      gaps.push({ nodeId: node.id, line, message });
    }
    if (node.type === "shell" && type === "Table" && !node.settings.has("runs")) {
      node.settings.set("runs", textAt(line, "per_row"));
    }
  }
  if (node.type === "data.sql") nameTables(node, incoming);
  rewriteTemplates(node, incoming);
}

function lineInNode({ line }: PipelineNode, entries: Entries, path: readonly PropertyKey[]) {
  return lineIn({ kind: "map", entries, line }, path);
}
