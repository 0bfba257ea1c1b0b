import { readFile } from "node:fs/promises";
import path from "node:path";
import * as z from "zod";
import { decodeFile } from "../data/decode-file.ts";
import { explainIssues } from "../data/explain-issues.ts";
import { formatPath } from "../data/format-path.ts";
import { parseJsonFile } from "../data/parse-json-file.ts";

const MAX_ITEMS = 100;

// Other keys are dropped, since the feed is public and its file may hold notes that are not.
const feedSchema = z.array(
  z.object({
    title: z.string().min(1),
    body: z.string().optional(),
    url: z.url({ protocol: /^https?$/ }).optional(),
    date: z.union([z.iso.date(), z.iso.datetime({ offset: true })]).optional(),
  }),
);

/** `NEXTVIZ_NEWS` is the list itself, or the path of a file that holds it. Throws if it is neither. */
export async function readNews(root: string): Promise<z.output<typeof feedSchema>> {
  const setting = process.env.NEXTVIZ_NEWS?.trim();
  if (!setting) return [];
  const json = parseJsonFile(setting.startsWith("[") ? setting : await textOf(root, setting));
  const [issue] = explainIssues(feedSchema, json);
  if (issue) throw new Error(`"${formatPath(issue.path) || "The feed"}": ${issue.message}`);
  return feedSchema.parse(json).slice(0, MAX_ITEMS);
}

async function textOf(root: string, name: string): Promise<string> {
  const file = path.resolve(/* turbopackIgnore: true */ root, name);
  return decodeFile(await readFile(/* turbopackIgnore: true */ file));
}
