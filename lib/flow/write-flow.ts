import { type Json, type JsonObject, mapValues, ownField } from "../data/json.ts";
import {
  FLOW_VERSION,
  type Flow,
  type FlowEdge,
  type FlowNode,
  type StatedContract,
  type StickyNote,
} from "./flow.ts";
import { splitLines } from "./lines.ts";

/**
 * The one way that a flow is written. Nodes go by id and edges by target, so that additions made
 * on two branches seldom meet; edges into one node keep their order, which is that of `inputs`.
 */
export function writeFlow(flow: Flow): string {
  const nodes = flow.nodes.toSorted((a, b) => compare(a.id, b.id));
  const edges = flow.edges.toSorted((a, b) => compare(a.target, b.target));
  const layout = [...new Set(nodes.map(({ id }) => id))].flatMap((id) => {
    const position = ownField(flow.layout, id);
    if (!Array.isArray(position)) return [];
    return [`${JSON.stringify(id)}: ${writePair(position)}`];
  });
  const notes = (flow.stickyNotes ?? []).toSorted((a, b) => compare(a.id, b.id)).map(writeNote);

  const { $schema, name, description, concurrency } = flow;
  const id = flow.id || undefined;
  const members = [
    ...membersOf({ $schema, version: FLOW_VERSION, id, name, description, concurrency }),
    ...membersOf({ contract: flow.contract && contractOf(flow.contract) }),
    ...membersOf({ importGaps: flow.importGaps }),
    ...membersOf(sortKeys(flow.unknownKeys)),
    `"nodes": ${block("[]", nodes.map(writeNode))}`,
    `"edges": ${block("[]", edges.map(writeEdge))}`,
    ...(layout.length > 0 ? [`"layout": ${block("{}", layout)}`] : []),
    ...(notes.length > 0 ? [`"stickyNotes": ${block("[]", notes)}`] : []),
  ];
  return `${block("{}", members)}\n`;
}

/** A flow as the JSON value that its file holds. */
export function flowToJson(flow: Flow): Json {
  return JSON.parse(writeFlow(flow));
}

function contractOf(contract: StatedContract) {
  const { gas, http, connect, secrets, read, write, shell, nix, ...unknown } = contract;
  return { gas, http, connect, secrets, read, write, shell, nix, ...unknown };
}

function retryOf({ attempts, delayMs, ...unknown }: NonNullable<FlowNode["retry"]>) {
  return { attempts, delayMs, ...unknown };
}

function writeNode(node: FlowNode): string {
  const { id, type, label, timeoutMs, onError, needsUserApproval, bypass, active } = node;
  const hasData = Object.keys(node.data).length > 0;
  const data = hasData ? mapValues(sortKeys(node.data), splitLines) : undefined;
  const retry = node.retry && retryOf(node.retry);
  const options = { timeoutMs, retry, onError, needsUserApproval, bypass, active };
  const known = { id, type, label, data, ...options, importGaps: node.importGaps };
  return block("{}", [...membersOf(known), ...membersOf(sortKeys(node.unknownKeys))]);
}

function writeEdge({ source, sourceHandle, target, targetHandle, unknownKeys }: FlowEdge): string {
  const known = { source, sourceHandle, target, targetHandle };
  return `{ ${[...membersOf(known), ...membersOf(sortKeys(unknownKeys))].join(", ")} }`;
}

function writeNote({ id, text, color, position, size }: StickyNote): string {
  return block("{}", [
    ...membersOf({ id, text: splitLines(text), color }),
    `"position": ${writePair(position)}`,
    `"size": ${writePair(size)}`,
  ]);
}

function writePair(pair: readonly number[]): string {
  return `[${pair.map(Math.round).map(writeValue).join(", ")}]`;
}

function membersOf(object: object): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${writeValue(value)}`);
}

/** Only a number can end a line with a digit. */
const LONG_INTEGER = /(?<=^| )-?\d{16,}(?=,?(\n|$))/g;

/** Written out in full, a number such as 1e20 would be read back as a string of its digits. */
function writeValue(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(LONG_INTEGER, (digits) =>
    Number.isSafeInteger(Number(digits)) ? digits : Number(digits).toExponential(),
  );
}

function block([open, close]: "[]" | "{}", members: string[]): string {
  if (members.length === 0) return `${open}${close}`;
  return `${open}\n  ${members.join(",\n").replaceAll("\n", "\n  ")}\n${close}`;
}

/** Only the top level: deeper down, the order of keys is part of the user's data. */
function sortKeys(object: JsonObject = {}): JsonObject {
  return Object.fromEntries(Object.entries(object).sort(([a], [b]) => compare(a, b)));
}

/** By code unit, so that the order is the same on every machine. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
