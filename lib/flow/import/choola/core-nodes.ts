import * as z from "zod";
import type { Draft } from "../graph/draft.ts";
import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import type { Fields } from "../graph/fields.ts";
import { expressionMessage } from "../graph/gap-messages.ts";
import { METHODS } from "../graph/http-settings.ts";
import { hole, literal, type Piece, pathFrom, writeTemplate } from "../graph/write-template.ts";
import { secretNameFor } from "../secret-name-for.ts";

interface CoreNode {
  /** Whether a node's settings are this one's, for a class whose file is not at hand. */
  fits(keys: string[]): boolean;
  convert(config: Fields, node: DraftNode, draft: Draft): Step;
}

const FIELD_TYPES = [
  "text",
  "email",
  "number",
  "password",
  "textarea",
  "dropdown",
  "date",
  "checkbox",
];
const OPTIONS = z.array(z.union([z.string(), z.number()]).transform(String));
const MODELS = { claude: "claude-sonnet-4-20250514", gemini: "gemini-2.0-flash" };
const FORMAT_TOKEN = /(\{\{|\}\}|\{[^{}]*\})/;
const FORMAT_PATH = /^\{[^.:![\]\d][^.:![\]]*(\[[^[\]]+\])*\}$/;

export const CORE_NODES = new Map<string, CoreNode>([
  ["FormTrigger", { fits: (keys) => keys.includes("form_fields"), convert: form }],
  [
    "WebhookTrigger",
    {
      fits: (keys) =>
        keys.includes("path") && (keys.includes("method") || keys.includes("response_mode")),
      convert: webhook,
    },
  ],
  [
    "LLM",
    { fits: (keys) => keys.includes("credential_name") && keys.includes("prompt"), convert: llm },
  ],
]);

function webhook(config: Fields): Step {
  const data = {
    path: pathOf(config),
    method: config.choice("method", METHODS),
    responseMode: config.choice("response_mode", ["immediate", "after_workflow"]),
  };
  return { type: "onHTTP", data };
}

function form(config: Fields): Step {
  const data = {
    path: pathOf(config),
    title: config.text("form_title"),
    description: config.text("form_description"),
    fields: config.list("form_fields").map(formField),
    submitLabel: config.text("submit_label"),
    responseMode:
      config.choice("response_mode", ["redirect", "after_workflow"]) ?? "after_workflow",
  };
  return { type: "onForm", data };
}

function formField(field: Fields): Settings {
  return {
    name: field.text("field_name"),
    label: field.text("label"),
    type: field.choice("field_type", FIELD_TYPES),
    required: field.flag("required"),
    placeholder: field.text("placeholder"),
    options: field.parse("options", OPTIONS, "a list of texts"),
  };
}

function pathOf(config: Fields): string | undefined {
  return config.text("path")?.replace(/^\//, "") || undefined;
}

function llm(config: Fields, node: DraftNode, draft: Draft): Step {
  const vendor = config.choice("provider", ["claude", "gemini"]) ?? "claude";
  const model = config.text("model")?.trim() || MODELS[vendor];
  const credential = config.text("credential_name");
  const secret = credential && secretNameFor(credential);
  if (secret) node.notes.push(`Store its credential with \`nextviz secrets set ${secret}\`.`);

  // Choola's node adds its answer to the payload that it was given.
  const parent = node.incoming[0]?.source;
  const payload = parent ? pathFrom("nodes", [parent.id]) : "trigger";
  const added = `llm_response: input.response, llm_model: ${JSON.stringify(model)}, llm_provider: "${vendor}"`;
  const value = hole(`{ ...${payload}, ${added} }`).written;
  draft.after(node, "payload", { type: "set", data: { value } });

  const data = {
    provider: vendor === "claude" ? "anthropic" : vendor,
    model: literal(model),
    secret,
    prompt: promptOf(config),
    system: literal(config.text("system_prompt")),
    maxTokens: config.number("max_tokens") ?? 1024,
    temperature: config.number("temperature") ?? 1,
    // There, an answer that reaches the limit is an answer.
    keepCutOff: true,
  };
  return { type: "llm", data };
}

/** A prompt is a Python format string. With none, the payload's `prompt` is asked. */
function promptOf(config: Fields): string {
  let hasUnknown = false;
  function pieceOf(token: string): Piece {
    if (token === "{{" || token === "}}") return token.slice(1);
    if (FORMAT_PATH.test(token)) return hole(pathFrom("input", token.match(/[^{}[\]]+/g) ?? []));
    hasUnknown = true;
    return token;
  }
  const tokens = (config.text("prompt") ?? "{prompt}").split(FORMAT_TOKEN);
  const pieces = tokens.map((each, at) => (at % 2 ? pieceOf(each) : each));
  if (hasUnknown) config.refuse("prompt", expressionMessage("prompt"));
  return writeTemplate(pieces, { isPrompt: true });
}
