import { FileError } from "../../../data/decode-file.ts";
import { isRecord, type JsonObject } from "../../../data/json.ts";
import { parseJsonFile } from "../../../data/parse-json-file.ts";
import type { Flow } from "../../flow.ts";
import type { ImportDestination, Imported } from "../conversion.ts";
import { Draft } from "../graph/draft.ts";
import type { DraftEdge, DraftNode, Step } from "../graph/draft-node.ts";
import { Fields } from "../graph/fields.ts";
import { llm } from "./llm.ts";
import { loopEnd, loopStart } from "./loops.ts";
import { shell } from "./shell.ts";
import { type FindSubflow, portRenamer, subflow, subflowInput, subflowOutput } from "./subflows.ts";
import { TextGraph, textStep } from "./text-graph.ts";
import { accumulator, ifElse, preview, text, variable } from "./text-nodes.ts";

type Converter = (node: DraftNode, graph: TextGraph, find: FindSubflow) => Step | undefined;

export const NEBULAFLOW_TYPES = new Map<string, Converter>([
  ["text-format", text],
  ["cli", shell],
  ["llm", llm],
  ["preview", preview],
  ["variable", variable],
  ["accumulator", accumulator],
  ["if-else", ifElse],
  ["loop-start", loopStart],
  ["loop-end", loopEnd],
  ["subflow", subflow],
  ["subflow-input", subflowInput],
  ["subflow-output", subflowOutput],
]);

/** What the editor saves of a card's look and of its last run. */
const EDITOR_STATE = [
  ...["input", "output", "result", "error", "tokenCount", "executing", "interrupted", "moving"],
  ...["isEditing", "local_remote", "fanInEnabled", "inputPortCount", "inputEdgeIdByHandle"],
];
const SUBFLOW_FOLDERS = ["", "subflows/", "../subflows/"];
const COUNTED_HANDLE = /^in-(\d+)$/;

/** Converts a workflow or a subflow's definition, with the subflows whose files are near it. */
export function convertNebulaFlow(json: JsonObject, destination: ImportDestination): Imported {
  const children: Imported["flows"] = [];
  const found = new Map<string, Flow | undefined>();

  function find(id: string): Flow | undefined {
    if (found.has(id)) return found.get(id);
    // Until it is converted, a subflow that calls itself finds nothing.
    found.set(id, undefined);
    const definition = definitionBeside(id, destination);
    const child = definition && convert({ ...definition, id }, id, find);
    if (child) children.push(child);
    found.set(id, child?.flow ?? destination.flowOf(id));
    return found.get(id);
  }
  return { flows: [convert(json, destination.flowId, find), ...children] };
}

function definitionBeside(id: string, { textBeside }: ImportDestination): JsonObject | undefined {
  if (!/^[\w-]+$/.test(id)) return undefined;
  for (const file of SUBFLOW_FOLDERS.map((folder) => `${folder}${id}.json`)) {
    try {
      const json = parseJsonFile(textBeside(file) ?? "null");
      if (isRecord(json) && isRecord(json.graph)) return json;
    } catch (thrown) {
      throw thrown instanceof FileError ? new FileError(`${file}: ${thrown.message}`) : thrown;
    }
  }
  return undefined;
}

function convert(json: JsonObject, fallbackId: string, find: FindSubflow) {
  const top = new Fields(json);
  const inner = isRecord(json.graph) ? top.group("graph") : top;
  const draft = new Draft(top, fallbackId, { graph: inner, rename: portRenamer(top, inner) });
  if (top.value("state")) draft.notes.add("The saved results of its last run are left out.");
  const graph = new TextGraph(draft);
  for (const node of draft.nodes) {
    const { data, options } = node;
    options.label = data.text("title") ?? options.label;
    if (data.flag("active") === false) options.active = false;
    if (data.flag("bypass")) options.bypass = true;
    if (data.flag("needsUserApproval")) options.needsUserApproval = true;
    data.skip("shouldAbort", ...EDITOR_STATE);
    orderParents(node, draft);
    if (options.bypass && node.foreignType !== "if-else") graph.parentsAsText(node);
    node.step = NEBULAFLOW_TYPES.get(node.foreignType)?.(node, graph, find);
  }
  return draft.finish();
}

/** Parents go by their `in-N` handles, and then by the order of the edges. */
function orderParents(node: DraftNode, draft: Draft): void {
  const rankOf = ({ to = "" }: DraftEdge) =>
    Number(COUNTED_HANDLE.exec(to)?.[1] ?? Number.MAX_SAFE_INTEGER);
  node.incoming.sort((a, b) => rankOf(a) - rankOf(b));
  const seen = new Set<string>();
  for (const edge of [...node.incoming]) {
    if (COUNTED_HANDLE.test(edge.to ?? "")) edge.to = undefined;
    const origin = JSON.stringify([edge.source.id, edge.from]);
    // Two edges between the same handles are an error here.
    if (seen.has(origin) && !edge.to) draft.before(node, "again", textStep("${1}"), [edge]);
    seen.add(origin);
  }
}
