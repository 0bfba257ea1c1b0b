import { isRecord, type JsonObject } from "../../../data/json.ts";
import type { ImportDestination, Imported } from "../conversion.ts";
import { Draft } from "../graph/draft.ts";
import type { DraftNode } from "../graph/draft-node.ts";
import { Fields } from "../graph/fields.ts";
import { CORE_NODES } from "./core-nodes.ts";
import { wrappedClass } from "./read-class.ts";

/** `workflows.orders.nodes.summarize.Summarize`, as its module's name and its own. */
export const CLASS_PATH = /^(?:[\w-]+\.)*([\w-]+)\.([A-Z]\w*)$/;
const CORE_PATH = /^(choola\.)?core\.nodes\./;

export function convertChoola(json: JsonObject, destination: ImportDestination): Imported {
  const draft = new Draft(new Fields(json), destination.flowId);
  if (draft.nodes.some(({ outgoing }) => outgoing.length > 1)) {
    draft.notes.add(
      "Branches run at the same time here, and each has its own copy of the payload.",
    );
  }
  for (const node of draft.nodes) {
    draft.mergeParents(node);
    const core = CORE_NODES.get(coreClassOf(node, destination) ?? "");
    node.step = core?.convert(node.data.group("config"), node, draft);
  }
  return { flows: [draft.finish()] };
}

/** The core node that a node is or wraps. For any other, it says why that is a gap. */
function coreClassOf(node: DraftNode, { textBeside }: ImportDestination): string | undefined {
  const [, module, className] = CLASS_PATH.exec(node.foreignType) ?? [];
  if (className === undefined || CORE_PATH.test(node.foreignType)) return className;

  const file = `nodes/${module}.py`;
  const source = textBeside(file);
  node.whyNoStep = {
    message: `Its Python, in ${file}, cannot run here. Replace the node, such as with a code node.`,
    original: { ...node.written, ...(source !== undefined && { source: source.split(/\r?\n/) }) },
  };
  if (source !== undefined) return wrappedClass(source, className);

  const { config } = node.data.json;
  const keys = Object.keys(isRecord(config) ? config : {});
  const [guess] =
    [...CORE_NODES].find(([name, { fits }]) => name === className || fits(keys)) ?? [];
  if (guess?.endsWith("Trigger") && node.incoming.length > 0) return undefined;
  if (guess) {
    node.notes.push(
      `${file} is not at hand, so it is taken for a plain ${guess}, and any Python in it is left out. ` +
        "To have that checked, run `nextviz import` on the file in its workflow's folder.",
    );
  }
  return guess;
}
