import * as z from "zod";
import { mapValues, toText } from "../../../data/json.ts";
import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import type { TextGraph } from "./text-graph.ts";

const FLAGS = [
  ...["exitOnError", "unsetVars", "pipefail"],
  ...["noProfile", "nonInteractive", "executionPolicyBypass"],
];
const NAMES = z.union([z.string(), z.array(z.string())]);
const ONE_PLACEHOLDER = /^\s*\$\{\w+\}\s*$/;

export function shell(node: DraftNode, graph: TextGraph): Step {
  const { data, options } = node;
  const content = graph.translate(node, data.text("content"));
  const mode = data.choice("mode", ["command", "script"]);
  const ofScript = { stdin: stdinOf(node, graph), env: envOf(node, graph), flags: flagsOf(node) };
  if (mode !== "script" && Object.values(ofScript).some(Boolean)) {
    node.notes.push("Its stdin, env and flags are left out, since only a script used them.");
  }
  const isGenerated = ONE_PLACEHOLDER.test(content);
  if (isGenerated && !options.needsUserApproval) {
    const advice = 'Turn on "needsUserApproval" and "runGenerated".';
    data.refuse("content", `It runs another node's text, which a person must see first. ${advice}`);
  }
  graph.draft.notes.add(
    "Commands run in a sandbox, with no network and only the contract's files. " +
      "A value in a command is one word of data, never code.",
  );
  const settings = {
    content,
    mode,
    shell: data.choice("shell", ["bash", "sh", "zsh", "pwsh", "cmd"]),
    safetyLevel: data.choice("safetyLevel", ["safe", "advanced"]),
    streamOutput: data.flag("streamOutput"),
    shouldAbort: data.flag("shouldAbort") ?? false,
    runGenerated: (isGenerated && options.needsUserApproval) || undefined,
  };
  return { type: "shell", data: { ...settings, ...(mode === "script" && ofScript) } };
}

function stdinOf(node: DraftNode, graph: TextGraph): Settings | undefined {
  const stdin = node.data.group("stdin");
  const source = stdin.choice("source", ["none", "parents-all", "parent-index", "literal"]);
  const text = stdin.text("literal");
  const settings = {
    source,
    parentIndex: stdin.number("parentIndex"),
    literal: text && graph.translate(node, text),
    stripCodeFences: stdin.flag("stripCodeFences") ?? true,
    normalizeCRLF: stdin.flag("normalizeCRLF") ?? true,
  };
  if (source?.startsWith("parent")) graph.exposeParents(node);
  return source === undefined || source === "none" ? undefined : settings;
}

function envOf(node: DraftNode, graph: TextGraph): Settings | undefined {
  const env = node.data.group("env");
  const exposeParents = env.flag("exposeParents");
  const names = env.parse("names", NAMES, "a list of names");
  const fixed = env.group("static");
  const variables = mapValues(fixed.json, (_, name) =>
    graph.translate(node, toText(fixed.value(name) ?? "")),
  );
  if (exposeParents) graph.exposeParents(node);
  const hasVariables = Object.keys(variables).length > 0;
  if (!exposeParents && !hasVariables) return undefined;
  return { exposeParents, names, static: hasVariables ? variables : undefined };
}

function flagsOf({ data }: DraftNode): Settings | undefined {
  const flags = data.group("flags");
  const stated = FLAGS.map((name) => [name, flags.flag(name)]).filter(([, on]) => on !== undefined);
  return stated.length > 0 ? Object.fromEntries(stated) : undefined;
}
