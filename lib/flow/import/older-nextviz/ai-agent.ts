import { isRecord, type JsonObject, ownField } from "../../../data/json.ts";
import type { DraftNode, Step } from "../graph/draft-node.ts";
import { Fields } from "../graph/fields.ts";
import { NO_PROVIDER, providerOf } from "../graph/provider-of.ts";
import { hole, literal } from "../graph/write-template.ts";
import { originsOf, translate } from "./templates.ts";

const SATELLITES = ["chatModelNode", "memoryNode"];

/** It called no tools, so it is a plain question to a model. */
export function aiAgent(node: DraftNode): Step {
  const { data } = node;
  const { chatModel } = data.json;
  const isNamed = typeof chatModel === "string";
  const details = isNamed
    ? new Fields({ type: data.text("chatModel") ?? "" })
    : data.group("chatModel");
  const model = details.text(details.spelling("type", "model"));
  const provider = providerOf(details.text("provider") ?? model ?? "");
  if (!provider) data.refuse("chatModel", NO_PROVIDER);

  const memory = data.group("memory");
  if (memory.json.type === "simple") memory.skip("type");
  const kept = memory.number("maxMessages");
  const history = hole(kept ? `input.history.slice(-${kept})` : "input.history").written;
  const [ownKey, sharedKey] = [details.text("apiKeyRef"), data.text("apiKeyRef")];
  const settings = {
    provider,
    model: literal(model),
    secret: ownKey ?? sharedKey,
    prompt: translate(node, "promptTemplate", data.text("promptTemplate") ?? "{{ message }}"),
    system: translate(node, "systemPrompt", data.text("systemPrompt")),
    history: originsOf(node).includes("chatTrigger") ? history : undefined,
    temperature: details.number("temperature"),
    maxTokens: details.number("maxTokens"),
  };
  return { type: "llm", data: settings };
}

/** Leaves out the cards that only draw an agent's model or memory a second time. */
export function withoutSatellites(flow: JsonObject): JsonObject {
  const { nodes, edges } = flow;
  if (!Array.isArray(nodes) || !Array.isArray(edges)) return flow;
  const byId = new Map(nodes.map((node) => [ownField(node, "id"), node]));
  const folded = edges.filter((edge) => {
    const [agent, card] = ["source", "target"].map((end) => byId.get(ownField(edge, end)));
    const shown = ownField(card, "data");
    const isCard = SATELLITES.includes(String(ownField(card, "type"))) && isRecord(shown);
    const isRepeat = ([key, value]: [string, unknown]) =>
      key === "label" ||
      JSON.stringify(value) === JSON.stringify(ownField(ownField(agent, "data"), key));
    return isCard && Object.entries(shown).every(isRepeat);
  });
  const cards = new Set(folded.map((edge) => ownField(edge, "target")));
  return {
    ...flow,
    nodes: nodes.filter((node) => !cards.has(ownField(node, "id"))),
    edges: edges.filter((edge) => !folded.includes(edge)),
  };
}
