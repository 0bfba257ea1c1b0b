import * as z from "zod";
import { explainIssues } from "../data/explain-issues.ts";
import { formatPath } from "../data/format-path.ts";
import type { Json } from "../data/json.ts";
import { NOTE_COLORS, type StickyNote } from "./flow.ts";
import { joinLines } from "./lines.ts";

export const NEW_NOTE: Pick<StickyNote, "color" | "size"> = { color: "yellow", size: [240, 140] };

const coordinate = z.number().transform(Math.round);
const length = z.number().min(1).transform(Math.round);

export const notesSchema = z
  .array(
    z.strictObject({
      id: z.string().min(1).max(200),
      text: z.string(),
      color: z.enum(NOTE_COLORS).default(NEW_NOTE.color),
      position: z.tuple([coordinate, coordinate]),
      size: z.tuple([length, length]).default(NEW_NOTE.size),
    }),
  )
  .refine(
    (notes) => new Set(notes.map(({ id }) => id)).size === notes.length,
    "Two notes have the same id.",
  );

/**
 * The notes in a file's `stickyNotes`. Another tool may use that name for something else, so any
 * other shape is not an error: it stays among the flow's unknown keys.
 */
export function readStickyNotes(written: Json | undefined): StickyNote[] | undefined {
  return written === undefined ? undefined : notesSchema.safeParse(joinLines(written)).data;
}

export function whyNotStickyNotes(written: Json): string {
  const [{ path = [], message = "" } = {}] = explainIssues(notesSchema, joinLines(written));
  return `"${formatPath(["stickyNotes", ...path])}": ${message} The key is kept, and no note is shown.`;
}
