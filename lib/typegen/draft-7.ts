import * as z from "zod";
import type { JsonObject } from "../data/json.ts";

/** The newest draft that VS Code supports in full. */
export const DRAFT_7 = "http://json-schema.org/draft-07/schema#";

/** What a zod schema accepts. */
export function toDraft7(schema: z.ZodType): JsonObject {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      // Zod describes these by what they turn a value into, though they take other kinds too.
      const { def } = zodSchema._zod;
      const isPreprocessed = def.type === "pipe" && def.in._zod.def.type === "transform";
      if (isPreprocessed || ("coerce" in def && def.coerce)) delete jsonSchema.type;
    },
  });
  return converted as JsonObject;
}
