import type { DraftNode, Step } from "../graph/draft-node.ts";
import { hole, literal, pathFrom } from "../graph/write-template.ts";
import { type TextGraph, textStep } from "./text-graph.ts";

const OPERATORS = /[!=]==?/g;

export function text(node: DraftNode, graph: TextGraph): Step {
  return textStep(graph.translate(node, node.data.text("content")));
}

export function preview(node: DraftNode, graph: TextGraph): Step {
  // It holds what the last run showed.
  node.data.skip("content");
  graph.joinParents(node);
  return { type: "preview" };
}

export function variable(node: DraftNode, graph: TextGraph): Step {
  const { data } = node;
  const [name, content, initial] = ["variableName", "content", "initialValue"].map((key) =>
    data.text(key),
  );
  if (content === undefined)
    return { type: "variable", data: { name, value: literal(initial ?? "") } };
  if (initial) node.notes.push('Its "initialValue" is left out, since its content replaces it.');
  const value = graph.translate(node, content);
  if (!/\$\{\w+\}/.test(value)) return { type: "variable", data: { name, value } };
  graph.draft.before(node, "value", textStep(value));
  return { type: "variable", data: { name } };
}

export function accumulator(node: DraftNode, graph: TextGraph): Step {
  const [name, initial] = [node.data.text("variableName"), node.data.text("initialValue")];
  const entry = graph.translate(node, node.data.text("content"));
  if (name === undefined || initial === undefined) {
    node.notes.push("Its text starts with the first entry, where NebulaFlow puts an empty line.");
    return { type: "accumulator", data: { name, content: entry } };
  }
  const opening = hole(`${pathFrom("vars", [name])} ? "" : ${JSON.stringify(`${initial}\n`)}`);
  return { type: "accumulator", data: { name, content: opening.written + entry } };
}

export function ifElse(node: DraftNode, graph: TextGraph): Step {
  for (const edge of node.outgoing) {
    if (edge.from !== "true" && edge.from !== "false") continue;
    edge.sourceHandle = edge.from;
  }
  node.data.skip("truePathActive", "falsePathActive");
  const content = node.data.text("content")?.trim() || undefined;
  const command = node.incoming.find(({ source }) => source.foreignType === "cli")?.source;
  if (command && content === undefined) {
    graph.testedCommands.set(node, command);
    return { type: "ifElse" };
  }
  if (command) node.notes.push("It tests its expression. Remove that to test the exit code.");
  const operators = content?.match(OPERATORS) ?? [];
  if (operators.length === 1) {
    return { type: "ifElse", data: { expression: graph.translate(node, content) } };
  }
  node.data.refuse("content", 'Its condition is not one "left == right". Write the condition.');
  return { type: "ifElse", data: { expression: "false" } };
}
