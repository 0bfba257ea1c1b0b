import type { z } from "zod";
import { explainIssues } from "../data/explain-issues.ts";
import { formatPath } from "../data/format-path.ts";
import { parsePayload } from "../data/parse-payload.ts";
import { malformedBody, RequestBody } from "./read-body.ts";

/** A request's JSON body. One that does not fit the schema is a 400. */
export async function readJson<T>(
  request: Request,
  schema: z.ZodType<T>,
  body = new RequestBody(request),
): Promise<T> {
  const json = parsePayload(Buffer.from(await body.decompressed()).toString());
  const [issue] = explainIssues(schema, json);
  if (issue) throw malformedBody(`"${formatPath(issue.path)}": ${issue.message.slice(0, -1)}`);
  return schema.parse(json);
}
