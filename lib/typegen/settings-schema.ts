import { type JsonObject, mapValues } from "../data/json.ts";
import { listAt, namedAt } from "../data/schema-parts.ts";
import type { NodeDefinition } from "../node/define-node.ts";
import { metaOf } from "../node/settings.ts";
import { toDraft7 } from "./draft-7.ts";
import { objectSchema } from "./object-schema.ts";
import { asWritten, withValuesAsWritten } from "./spellings.ts";

/** A node type's `data` as it may be written in a file. `at` is the `$ref` that will lead to it. */
export function settingsSchemaOf({ settings }: NodeDefinition, at: string): JsonObject {
  const schema = toDraft7(settings);
  const takesTemplates = (name: string) => metaOf(settings.shape[name]).template !== "none";
  const properties = namedAt(schema, "properties").map(([name, setting]) => {
    return [name, asWritten(setting, takesTemplates(name), at)];
  });
  const definitions = Object.fromEntries(namedAt(schema, "definitions"));
  return {
    ...objectSchema(
      // React Flow keeps a node's caption in `data.label`.
      { label: { doNotSuggest: true }, ...Object.fromEntries(properties) },
      // A setting that takes templates may come by an edge instead.
      listAt(schema, "required").filter((name) => !takesTemplates(String(name))),
    ),
    additionalProperties: asWritten(schema.additionalProperties ?? false, true, at),
    ...(schema.definitions && {
      definitions: mapValues(definitions, (each) => withValuesAsWritten(each, true, at)),
    }),
  };
}
