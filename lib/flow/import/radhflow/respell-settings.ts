import { FileError } from "../../../data/decode-file.ts";
import type { Destination, Remarks } from "../conversion.ts";
import { hasSetting, lacksOp, type PipelineNode } from "./read-node.ts";
import { type Entries, entriesOf, putOnce, take, textAt, textOf } from "./tree.ts";

/** A line that can only go on with the command above it. */
const CONTINUATION = /^\s*(-|\{\{|\||&&|>)/;

/** Gives a node's settings the names and shapes that ours have. */
export function respellSettings(
  node: PipelineNode,
  destination: Destination,
  { notes, gaps }: Remarks,
): void {
  const { id: nodeId, line, settings, options, type, writtenType } = node;
  if (lacksOp(node)) {
    const message = `"type: ${writtenType}" does not say what it does. Add an "op", such as cli.run.`;
    gaps.push({ nodeId, line, message });
  } else if (writtenType === "custom" && !node.known) {
    const message = `Radhflow's custom nodes cannot run here. Write it as a file in nodes/, or use a "code" or "cli.run" node.`;
    gaps.push({ nodeId, line, message });
  }

  const description = hasSetting(node, "description") ? undefined : take(settings, "description");
  if (description && !options.has("label")) options.set("label", description);
  else if (description) {
    notes.push({ nodeId, line: description.line, message: 'Its "label" is shown in its place.' });
  }

  for (const name of ["path", "url"]) trimEnd(settings, name);
  if (type === "shell") respellCommand(node);
  else if (type.startsWith("file.")) respellFile(node);
  else if (type === "data.filter") respellExpression(node, destination);
  else if (writtenType === "value.literal") respellLiteral(settings);
}

/** A block's last newline is no part of a name or a command. */
function trimEnd(settings: Entries, name: string): void {
  const tree = settings.get(name);
  if (tree?.kind !== "scalar" || !tree.text.endsWith("\n")) return;
  settings.set(name, { ...tree, ...textAt(tree.line, tree.text.trimEnd()) });
}

function respellCommand({ id, line, settings, writtenType }: PipelineNode): void {
  const command = take(settings, "command");
  if (command) putOnce(settings, "content", command);
  trimEnd(settings, "content");
  const content = settings.get("content");
  if (!content && writtenType === "cli.run") throw new FileError(`Give "${id}" a "command".`, line);
  if (content?.kind !== "scalar" || !content.isFolded || content.text.includes("<<")) return;

  // YAML does not fold the lines that are indented further, as a command's options often are.
  const lines = content.text.split("\n");
  if (!lines.slice(1).every((each) => CONTINUATION.test(each))) return;
  const joined = lines.map((each) => each.replace(/ \\$/, "").trim()).join(" ");
  settings.set("content", textAt(content.line, joined));
}

function respellFile(node: PipelineNode): void {
  const { settings } = node;
  const options = entriesOf(take(settings, "options"), 'Indent the options under "options:".');
  for (const [name, tree] of options) putOnce(settings, name, tree);
  const headers = take(settings, "headers");
  if (headers) putOnce(settings, "header", headers);

  // What we always do needs no setting.
  const always = { header: "true", delimiter: ",", encoding: "utf-8" };
  for (const [name, value] of Object.entries(always)) {
    if (!hasSetting(node, name) && textOf(settings.get(name)) === value) settings.delete(name);
  }
}

/** A filter's `expression` is SQL. */
function respellExpression(node: PipelineNode, destination: Destination): void {
  const expression = node.settings.get("expression");
  const text = textOf(expression);
  if (!expression || text === undefined) return;
  if (node.settings.has("conditions")) {
    throw new FileError('A filter has "expression" or "conditions". Keep one.', expression.line);
  }
  node.type = "data.sql";
  node.known = destination.typeOf(node.type);
  node.settings.delete("expression");
  putOnce(node.settings, "query", textAt(expression.line, `SELECT * FROM input WHERE ${text}`));
}

function respellLiteral(settings: Entries): void {
  const valueType = textOf(take(settings, "valueType"));
  const tree = settings.get("value");
  const text = textOf(tree);
  if (tree?.kind !== "scalar" || text === undefined) return;
  if (valueType === "string") settings.set("value", textAt(tree.line, text));
  else if (valueType === "number" && /^-?\d{1,15}(\.\d+)?$/.test(text)) {
    settings.set("value", { ...tree, value: Number(text), text: String(Number(text)) });
  } else if (valueType === "boolean" && /^(true|false)$/.test(text)) {
    settings.set("value", { ...tree, value: text === "true" });
  }
}
