import { parse } from "acorn";
import { z } from "zod";
import { FileError } from "../../data/decode-file.ts";
import { explainIssues, unknownKeyMessage } from "../../data/explain-issues.ts";
import { formatPath } from "../../data/format-path.ts";
import { CATEGORIES } from "../../node/node-type.ts";
import { issueOfTranslations, translationsSchema } from "../../node/translations.ts";
import { TABLE_ROLES } from "../../tables/table-role.ts";
import type { NodeFacts } from "../deferred-node.ts";
import { StaticReader } from "./static-reader.ts";
import { topLevelOf } from "./top-level.ts";
import { Closure, DefinedNode, isKnown, isPlainObject, UNKNOWN } from "./values.ts";

const names = z.array(z.string().min(1)).optional();
const entries = {
  http: names,
  connect: names,
  secrets: names,
  read: names,
  write: names,
  nix: names,
};
const needsCase = z.strictObject({
  ...entries,
  when: z.record(z.string(), z.array(z.union([z.string(), z.boolean()]))).optional(),
  with: names,
  without: names,
});

/** The options that validation, the contract and the editor rest on. */
const factsSchema = z.object({
  type: z.string().regex(/^[A-Za-z][\w.-]*$/, "It should be a name, such as sendInvoice."),
  category: z.enum(CATEGORIES),
  description: z.string(),
  label: z.string().optional(),
  aliasOf: z.string().optional(),
  icon: z.string().optional(),
  translations: translationsSchema.optional(),
  trigger: z.boolean().optional(),
  inputs: names,
  outputs: names,
  needs: z
    .strictObject({
      ...entries,
      shell: z.boolean().optional(),
      cases: z.array(needsCase).optional(),
    })
    .optional(),
  perRow: z.record(z.string(), z.enum(["string", "integer", "number", "boolean"])).optional(),
  sideEffects: z.boolean().optional(),
  table: z.enum(TABLE_ROLES).optional(),
  timeoutMs: z.int().min(1).optional(),
});
const OTHER_OPTIONS = [
  "settings",
  "output",
  "immutable",
  "check",
  "asText",
  "forApproval",
  "execute",
];

/**
 * What a compiled file says of its node, without running it. `"component"` for a file whose default
 * export is a function, and `undefined` for any other that defines no node. Throws a `FileError`.
 */
export function readDefinition(code: string): NodeFacts | "component" | undefined {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const { bindings, defaultName, importsDefineNode } = topLevelOf(program);
  const exported = defaultName && new StaticReader(bindings).constant(defaultName);
  if (exported instanceof Closure) return "component";
  if (exported instanceof DefinedNode && isPlainObject(exported.options)) {
    return checkOptions(exported.options);
  }
  if (!importsDefineNode) return exported === UNKNOWN ? "component" : undefined;
  if (defaultName === undefined) return undefined;
  throw new FileError("Write `export default defineNode({ … })`, with its options in place.");
}

function checkOptions(options: Record<string, unknown>): NodeFacts {
  const known = [...Object.keys(factsSchema.shape), ...OTHER_OPTIONS];
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) throw new FileError(unknownKeyMessage(name, known));
    if (name in factsSchema.shape && !isKnown(value)) {
      throw new FileError(
        `Write "${name}" as a literal, so that it is known without running code.`,
      );
    }
  }
  const [issue] = explainIssues(factsSchema, options);
  if (issue) throw new FileError(`"${formatPath(issue.path)}": ${issue.message}`);
  if (options.execute === undefined) throw new FileError('"execute": It is required.');

  // Settings that cannot be read are left for the node's real schema to check as it runs.
  const { settings = z.object({}) } = options;
  const schema = settings instanceof z.ZodObject ? settings : z.looseObject({});
  const output = options.output instanceof z.ZodType ? options.output : undefined;
  const facts = factsSchema.parse(options);
  const settingNames = schema === settings ? Object.keys(schema.shape) : undefined;
  const slip = facts.translations && issueOfTranslations(facts.translations, settingNames);
  if (slip) throw new FileError(`"${formatPath(slip.path)}": ${slip.message}`);
  // `immutable` is no fact, since only the loaded node can keep that promise. Its default is one.
  if (options.immutable === true) facts.sideEffects ??= Object.keys(facts.needs ?? {}).length > 0;
  return { ...facts, settings: schema, output };
}
