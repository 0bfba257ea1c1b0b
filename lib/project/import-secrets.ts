import { isRecord, type Json, type JsonObject, mapValues } from "../data/json.ts";
import type { NodeSet } from "../discovery/node-set.ts";
import type { Flow, FlowNode, Gap } from "../flow/flow.ts";
import { freeName } from "../flow/free-name.ts";
import { mapTexts } from "../flow/import/graph/write-template.ts";
import { isSecretKey } from "../flow/import/secret-keys.ts";
import { joinLines, splitLines } from "../flow/lines.ts";
import { metaOf } from "../node/settings.ts";
import type { KnownSecret } from "../security/literal-secrets.ts";
import { SECRET_NAME } from "../security/secret-name.ts";
import { isDistinct } from "../security/secrets.ts";
import { credentialsIn } from "../security/spot-credentials.ts";

/** In `{ key: "Authorization", value: "…" }`, one entry says what the other is. */
const NAMING_KEYS = ["key", "name", "variableName"];
const HOLDING_KEYS = ["value", "default", "content", "initialValue"];
const REFERENCE = /(\{\{ secrets\.\w+ \}\})/;

/** Turns the passwords and keys that another tool's flows spell out into `secrets.NAME`. */
export class ImportSecrets {
  /** By value. */
  readonly #names: Map<string, string>;
  readonly #used = new Set<string>();
  readonly #taken: Set<string>;
  readonly #prefix: string;

  /** A new name is none of `taken`, or the flow would be given a secret that was never its own. */
  constructor(flowId: string, known: readonly KnownSecret[], taken: readonly string[]) {
    this.#names = new Map(known.map(({ name, value }) => [value, name]));
    this.#taken = new Set(taken);
    this.#prefix = flowId;
  }

  get names(): string[] {
    return [...this.#used];
  }

  inFlow(flow: Flow, { definitions }: NodeSet): Flow {
    const { name, description, importGaps } = flow;
    const nodes = flow.nodes.map((node) => this.#inNode(node, definitions));
    return { ...flow, ...this.#inParts({ name, description, importGaps }), nodes };
  }

  /** A module's code sees no secrets, so one that loses any has a gap. */
  inModule(name: string, module: Json): { module: Json; gap?: Gap } {
    const written = joinLines(module);
    const lifted = this.#inValue(written, "");
    if (JSON.stringify(lifted) === JSON.stringify(written)) return { module };
    const message = `A secret is taken out of the module "${name}". Pass it in by a parameter.`;
    return { module: splitLines(lifted), gap: { message } };
  }

  #inNode(node: FlowNode, definitions: NodeSet["definitions"]): FlowNode {
    const { label, importGaps = [], type } = node;
    const shape = definitions.get(type)?.settings.shape;
    const gaps = [...importGaps];
    const data = mapValues(node.data, (value, setting) => {
      const { control, template } = metaOf(shape?.[setting]);
      if (control === "secret" && typeof value === "string") return this.#asName(value);
      // The keys in a table node's settings are columns, and one may well be named "password".
      const lifted = /^(data|file)\./.test(type)
        ? mapTexts(value, (text) => this.#inText(text, "code"))
        : this.#inValue(value, keyFor(setting, node.data));
      if (template === "none" && JSON.stringify(lifted) !== JSON.stringify(value)) {
        gaps.push({
          message: `A secret is taken out of "${setting}", which takes no template. Pass it in another way.`,
        });
      }
      return lifted;
    });
    return {
      ...node,
      ...this.#inParts({ label, importGaps: gaps.length > 0 ? gaps : undefined }),
      data,
    };
  }

  /** A setting that should name a secret may hold the key itself. */
  #asName(text: string): string {
    const isName = SECRET_NAME.test(text) && credentialsIn(text, "").length === 0;
    return isName && !this.#names.has(text) ? text : this.#nameOf(text, "key");
  }

  #inParts<T extends object>(parts: T): T {
    return this.#inValue(parts as JsonObject, "") as T;
  }

  #inValue(value: Json, key: string): Json {
    if (Array.isArray(value)) return value.map((each) => this.#inValue(each, key));
    if (isRecord(value)) {
      return mapValues(value, (each, name) => this.#inValue(each, keyFor(name, value, key)));
    }
    if (typeof value === "number" && isSecretKey(key)) return this.#inText(String(value), key);
    return typeof value === "string" ? this.#inText(value, key) : value;
  }

  #inText(written: string, key: string): string {
    let text = written;
    for (const { value, label, within } of credentialsIn(text, key, { isCode: key === "code" })) {
      if (!text.includes(within)) continue;
      const at = within.lastIndexOf(value);
      const lifted =
        within.slice(0, at) + this.#reference(value, label) + within.slice(at + value.length);
      text = text.replaceAll(within, () => lifted);
    }
    for (const value of [...this.#names.keys()].filter(isDistinct)) {
      const lift = (part: string) => part.replaceAll(value, () => this.#reference(value, ""));
      text = text
        .split(REFERENCE)
        .map((part, at) => (at % 2 ? part : lift(part)))
        .join("");
    }
    return text;
  }

  #reference(value: string, label: string): string {
    return `{{ secrets.${this.#nameOf(value, label)} }}`;
  }

  #nameOf(value: string, label: string): string {
    const words = `${this.#prefix} ${label}`
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .match(/[a-z\d]+/gi);
    const wanted = (words ?? [])
      .join("_")
      .toUpperCase()
      .replace(/^(?=\d|NEXTVIZ_|$)/, "FLOW_");
    const name = this.#names.get(value) ?? freeName(wanted, (each) => this.#taken.has(each), "_");
    this.#names.set(value, name);
    this.#taken.add(name);
    this.#used.add(name);
    return name;
  }
}

/** The name by which to judge an entry of a record that is itself kept under `outer`. */
function keyFor(key: string, record: JsonObject, outer = ""): string {
  const text = typeof record[key] === "string" ? record[key] : "";
  if (outer === "auth" && key === "secret" && SECRET_NAME.test(text)) return "name";
  if (outer === "query" && key === "key" && /\d/.test(text) && isDistinct(text)) return "api_key";
  const names = HOLDING_KEYS.includes(key) ? NAMING_KEYS.map((each) => record[each]) : [];
  return names.filter((name) => typeof name === "string").find(isSecretKey) ?? key;
}
