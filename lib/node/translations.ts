import * as z from "zod";
import { explainIssues, type Issue } from "../data/explain-issues.ts";
import { suggest } from "../data/near-miss.ts";

/** What a person reads of a node, or of one of its settings. */
export interface Wording {
  label?: string;
  description?: string;
}

export interface Translation extends Wording {
  settings?: Record<string, Wording>;
}

/** By language tag, such as `de` or `de-AT`. */
export type Translations = Record<string, Translation>;

export const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z\d]{1,8}){0,4}$/i;

const wording = { label: z.string().optional(), description: z.string().optional() };

export const translationsSchema = z.record(
  z.string(),
  z.strictObject({
    ...wording,
    settings: z.record(z.string(), z.strictObject(wording)).optional(),
  }),
) satisfies z.ZodType<Translations>;

/** The first thing that is wrong with them. `settings` are the node's, where they are known. */
export function issueOfTranslations(written: unknown, settings?: string[]): Issue | undefined {
  const [misshapen] = explainIssues(translationsSchema, written);
  if (misshapen) return { ...misshapen, path: ["translations", ...misshapen.path] };
  for (const [tag, translation] of Object.entries(translationsSchema.parse(written))) {
    const path = ["translations", tag];
    if (!LANGUAGE_TAG.test(tag)) {
      return { path, message: "It should be a language tag, such as de or de-AT." };
    }
    const names = Object.keys(translation.settings ?? {});
    const stray = names.find((name) => settings?.includes(name) === false);
    if (stray === undefined) continue;
    return { path, message: `There is no setting "${stray}".${suggest(stray, settings ?? [])}` };
  }
  return undefined;
}
