import type { JsonObject } from "../data/json.ts";
import type { TableRole } from "../tables/table-role.ts";
import type { Translations } from "./translations.ts";

export const CATEGORIES = [
  "input",
  "processing",
  "routing",
  "output",
  "validation",
  "integration",
] as const;

export type Category = (typeof CATEGORIES)[number];

/** What a setting can say of itself with zod's `.meta()`. It shows in the JSON Schema. */
export interface SettingMeta {
  /**
   * How `{{ … }}` is treated. `"none"`: as plain text. `"url"`: values are percent-encoded.
   * `"conditions"`: a `field` that is a template stands for its value.
   * `"placeholders"`: `${1}` works too, as it does in `content`. `"deferred"`: the engine evaluates it
   * at a time of its own, and the node gets it as it is written. `"sql"`: `{{ ref('id') }}` is plain text.
   */
  template?: "none" | "url" | "conditions" | "placeholders" | "deferred" | "sql";
  /** The inspector's control, where the setting's type does not decide it. */
  control?: "code" | "multiline" | "json" | "conditions" | "secret";
  /** Of a `code` control, where it is JavaScript by default, or of a map's SQL expressions. */
  language?: "javascript" | "sql" | "shell" | "html" | "markdown";
  placeholder?: string;
  /** Of conditions that test stored records, and not the input: an example of such a field. */
  recordField?: string;
  /**
   * It names columns of the table that comes in by this port, or with `"output"` of the node's own,
   * and the inspector offers them: for a map's keys, the fields of conditions, or the words of code.
   */
  columnOf?: string;
  /** Values that the inspector offers. Any other can still be typed. */
  suggestions?: readonly string[];
  /** The same, by the value of another setting: `{ setting: "size", values: { small: ["a"] } }`. */
  suggestionsBy?: { setting: string; values: Record<string, readonly string[]> };
  /** It applies only while each of these settings beside it has one of these values. */
  when?: Record<string, readonly (string | boolean)[]>;
  /** Few flows set it, so the inspector folds it away. */
  advanced?: boolean;
}

/** A node type as data: all that the editor and `nextviz nodes` need, and none of its code. */
export interface NodeTypeInfo {
  type: string;
  label: string;
  category: Category;
  description: string;
  /** The type that this is another name for. */
  aliasOf?: string;
  /** A Lucide icon's name in kebab case, or an emoji. */
  icon?: string;
  translations?: Translations;
  trigger: boolean;
  /** Empty for a trigger. */
  inputs: readonly string[];
  /** As declared; `outputPortsOf` gives the handles of one node. */
  outputs: readonly string[];
  /** The JSON Schema of the settings, as they are written in a flow file. */
  settings: JsonObject;
  /** The JSON Schema of its output, where it declares one. */
  output?: JsonObject;
  /** `${1}` in a child stands for some text of its own, and not for its whole output. */
  hasOwnText?: boolean;
  /** What it does with tables, if anything. */
  table?: TableRole;
  /** The fields that it adds to each row, if it can run once a row. */
  perRow?: Record<string, string>;
  /** The project file that defines it. A built-in node has none. */
  file?: string;
}
