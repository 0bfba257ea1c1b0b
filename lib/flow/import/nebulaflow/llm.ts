import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import type { Fields } from "../graph/fields.ts";
import { NO_PROVIDER, providerOf } from "../graph/provider-of.ts";
import { literal } from "../graph/write-template.ts";
import type { TextGraph } from "./text-graph.ts";

export function llm(node: DraftNode, graph: TextGraph): Step {
  const { data } = node;
  const seconds = data.number("timeoutSec") ?? 0;
  if (seconds > 0) node.options.timeoutMs = Math.min(Math.ceil(seconds * 1000), 2 ** 31 - 1);
  // Each node is made with this effort, which is also the providers' own default.
  if (data.json.reasoningEffort === "medium") data.skip("reasoningEffort");
  data.skip("disabledTools");
  data.skipIfOff("dangerouslyAllowAll", "hasGoogleSearch");
  graph.draft.notes.add("A model only answers here. For one that uses tools, take an agent node.");
  const settings = {
    ...modelOf(data),
    prompt: graph.translate(node, data.text("content")),
    system: literal(data.text(data.spelling("systemPromptTemplate", "systemPrompt"))),
    temperature: data.number("temperature"),
    maxTokens: data.number("maxTokens"),
  };
  return { type: "llm", data: settings };
}

/** A model is `vendor/name`, alone or as the `id` of an object. */
function modelOf(data: Fields): Settings {
  const details = typeof data.json.model === "object" ? data.group("model") : undefined;
  details?.skip("title", "provider");
  const id = details ? details.text("id") : data.text("model");
  if (id === undefined) return { provider: "anthropic" };
  const provider = providerOf(id);
  if (!provider) data.refuse("model", NO_PROVIDER);
  return { provider, model: literal(id.slice(id.indexOf("/") + 1)) };
}
