import type { z } from "zod";
import { decodeFile, FileError } from "../data/decode-file.ts";
import { explainIssues, type Issue } from "../data/explain-issues.ts";
import { formatPath } from "../data/format-path.ts";
import { isRecord, type Json, type JsonObject, mapValues, ownField } from "../data/json.ts";
import { parseJsonFile } from "../data/parse-json-file.ts";
import { CANVAS_KEYS, edgeSchema, flowSchema, nodeSchema } from "./file-schema.ts";
import { FLOW_VERSION, type Flow, type FlowEdge, type FlowNode, type Position } from "./flow.ts";
import { joinLines } from "./lines.ts";
import { type Finding, MAX_FINDINGS } from "./problem.ts";
import { readStickyNotes } from "./sticky-notes.ts";

export const MAX_NODES = 10_000;
const MAX_EDGES = 50_000;
export const MAX_FLOW_BYTES = 20_000_000;
export const TOO_LARGE = `A flow file may be ${MAX_FLOW_BYTES / 1e6} MB at most. Split the flow.`;

export type ParsedFlow = { flow: Flow; findings?: never } | { flow?: never; findings: Finding[] };

/** Reads a flow file. `fallbackId` serves a file that states no id. */
export function parseFlow(content: Uint8Array | string, fallbackId: string): ParsedFlow {
  try {
    if (content.length > MAX_FLOW_BYTES) throw new FileError(TOO_LARGE);
    const text = typeof content === "string" ? content : decodeFile(content);
    return flowFromJson(parseJsonFile(text), fallbackId);
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    return { findings: [{ message: thrown.message, line: thrown.line }] };
  }
}

/** `lineOf` finds a path in the text that the JSON came from. */
export function flowFromJson(
  json: Json,
  fallbackId: string,
  lineOf?: (path: Issue["path"]) => number | undefined,
): ParsedFlow {
  const refusal = refuseAtSight(json);
  if (refusal) return { findings: [{ message: refusal }] };

  const { data: file } = flowSchema.safeParse(json);
  if (!file) {
    const issues = explainIssues(flowSchema, json).slice(0, MAX_FINDINGS);
    return {
      findings: issues.map((issue) => ({
        ...locate(issue, json),
        ...(lineOf && { line: lineOf(issue.path) }),
      })),
    };
  }

  const { version: _, nodes, edges, layout = {}, id = fallbackId, ...details } = file;
  const positions = nodes.flatMap(({ id, position }): [string, Position][] => {
    const place = position ? [position.x, position.y] : ownField(layout, id);
    return Array.isArray(place) ? [[id, [Math.round(place[0]), Math.round(place[1])]]] : [];
  });
  const stickyNotes = readStickyNotes(ownField(json, "stickyNotes") as Json | undefined);
  const flow: Flow = {
    id,
    ...details,
    nodes: nodes.map((node, at) => toNode(node, ownField(ownField(json, "nodes"), at))),
    edges: edges.map((edge, at) => toEdge(edge, ownField(ownField(json, "edges"), at))),
    layout: Object.fromEntries(positions),
    ...(stickyNotes && { stickyNotes }),
    ...unknownKeysOf(json, flowSchema, [
      ...CANVAS_KEYS.flow,
      ...(stickyNotes ? ["stickyNotes"] : []),
    ]),
  };
  return { flow };
}

/** Faults that make a closer look pointless, or slow. */
export function refuseAtSight(json: Json): string | undefined {
  if (!isRecord(json)) return 'A flow is a JSON object with "nodes" and "edges".';
  const { version, nodes, edges } = json;
  if (typeof version === "number" && version > FLOW_VERSION) {
    return (
      `This flow has format version ${version}, and this NextViz reads version ${FLOW_VERSION}. ` +
      "Upgrade the nextviz package to open it."
    );
  }
  for (const [name, list, limit] of [
    ["nodes", nodes, MAX_NODES],
    ["edges", edges, MAX_EDGES],
  ] as const) {
    if (Array.isArray(list) && list.length > limit) {
      const [count, most] = [list.length, limit].map((each) => each.toLocaleString("en-US"));
      return `This flow has ${count} ${name}, and the limit is ${most}. Split the flow.`;
    }
  }
  return undefined;
}

function toNode(parsed: z.output<typeof nodeSchema>, written: unknown): FlowNode {
  const { position: _, data, ...node } = parsed;
  return {
    ...node,
    data: mapValues(data ?? {}, joinLines),
    ...unknownKeysOf(written, nodeSchema, CANVAS_KEYS.node),
  };
}

function toEdge(parsed: z.output<typeof edgeSchema>, written: unknown): FlowEdge {
  const { source, sourceHandle, target, targetHandle } = parsed;
  return {
    source,
    ...(sourceHandle && { sourceHandle }),
    target,
    ...(targetHandle && { targetHandle }),
    ...unknownKeysOf(written, edgeSchema, CANVAS_KEYS.edge),
  };
}

function unknownKeysOf(written: unknown, schema: z.ZodObject, dropped: readonly string[]) {
  const entries = Object.entries(written as JsonObject).filter(
    ([key]) => !Object.hasOwn(schema.shape, key) && !dropped.includes(key),
  );
  return entries.length > 0 ? { unknownKeys: Object.fromEntries(entries) } : {};
}

/** Names a node by its id rather than by its place in the list. */
function locate({ path, message }: Issue, json: Json): Finding {
  const [list, at, ...rest] = path;
  const node = list === "nodes" ? ownField(ownField(json, list), String(at)) : undefined;
  const nodeId = ownField(node, "id");
  return typeof nodeId === "string" && rest.length > 0
    ? { nodeId, message: `"${formatPath(rest)}": ${message}` }
    : { message: `"${formatPath(path)}": ${message}` };
}
