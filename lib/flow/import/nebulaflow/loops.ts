import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import { hole, pathFrom } from "../graph/write-template.ts";
import { type TextGraph, textStep } from "./text-graph.ts";

const OVERRIDE = "iterations-override";
const WHILE = "while-variable-not-empty";
const DEFAULT_LIMIT = 1000;

export function loopStart(node: DraftNode, graph: TextGraph): Step {
  const overrides = node.incoming.filter(({ to }) => to === OVERRIDE);
  const main = node.incoming.filter(({ to }) => to !== OVERRIDE);
  node.incoming = [...main, ...overrides];
  node.takeHandles({ plain: ["main", OVERRIDE] });
  graph.joinParents(node, main.length);

  const counter = node.data.text("loopVariable");
  if (counter !== undefined && graph.isReadFromAfar(counter)) {
    const data = { name: counter, value: hole("index").written };
    const counting = graph.draft.after(node, "counter", { type: "variable", data });
    const input = main.length > 0 ? hole(pathFrom("nodes", [node.id])).written : "";
    graph.draft.after(counting, "input", textStep(input));
  }
  const override = overrides.length > 0 ? `inputs[${Math.min(main.length, 1)}]` : undefined;
  return { type: "loopStart", data: passesOf(node, override) };
}

function passesOf({ data, gaps }: DraftNode, override: string | undefined): Settings {
  data.skip("content", "overrideIterations");
  const iterations = data.number("iterations") ?? 1;
  const limit = data.number("maxSafeIterations");
  const collection = data.text("collectionVariable");
  if (data.choice("loopMode", ["fixed", WHILE]) === WHILE) {
    if (collection !== undefined) {
      const test = `String(${pathFrom("vars", [collection])} ?? "").trim() !== ""`;
      return { while: hole(test).written, maxIterations: limit ?? DEFAULT_LIMIT };
    }
    gaps.push({ message: 'It names no "collectionVariable" to test. Write its "while".' });
  }
  if (limit !== undefined && iterations > limit) {
    data.refuse("maxSafeIterations", "It has more passes than its own limit. Choose their number.");
  }
  if (override === undefined) return { iterations };
  const wanted = `parseInt(${override}, 10) || ${iterations}`;
  return { iterations: hole(limit ? `Math.min(${wanted}, ${limit})` : wanted).written };
}

/** It gives the text of its last pass, where ours gives a list. */
export function loopEnd(node: DraftNode, graph: TextGraph): Step | undefined {
  const loop = graph.loopAround(node)?.id;
  if (loop === undefined) {
    const message = "No loop's start leads to this end. Replace or delete the node.";
    node.whyNoStep = { message, original: node.written };
    return undefined;
  }
  node.data.skip("content");
  graph.joinParents(node);
  graph.draft.after(node, "last", textStep(hole('input.at(-1) ?? ""').written));
  return { type: "loopEnd", data: { loop } };
}
