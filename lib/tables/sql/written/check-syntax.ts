import * as z from "zod";
import type { Database } from "../../engine/database.ts";
import { type Sql, sql, toStatement } from "../sql.ts";
import { refusal } from "./tokens.ts";

const select = z.object({
  type: z.string(),
  select_list: z.array(z.object({ class: z.string(), alias: z.string() })).optional(),
});

const parsed = z.union([
  z.object({ error_type: z.string(), error_message: z.string() }),
  z.object({
    statements: z.array(z.object({ node: select, named_param_map: z.array(z.unknown()) })),
  }),
]);

/** Has DuckDB's own parser confirm that this is one `SELECT`, with no parameters but ours. */
export async function checkQuery(query: Sql, database: Database): Promise<z.infer<typeof select>> {
  const { text, values } = toStatement(query);
  const [row] = await database.all(
    toStatement(sql`SELECT CAST(json_serialize_sql(CAST(${text} AS VARCHAR)) AS VARCHAR) AS tree`),
  );
  const result = parsed.parse(JSON.parse(String(row?.tree)));
  if ("error_type" in result && result.error_type === "parser") {
    throw refusal(`The SQL has a ${result.error_message}.`);
  }
  const [only, ...more] = "statements" in result ? result.statements : [];
  if (!only || more.length > 0 || only.named_param_map.length !== values.length) {
    throw refusal(
      "Write one SELECT. It can change nothing, and a PIVOT must list its values with IN.",
    );
  }
  return only.node;
}

/** Its brackets are known to pair, so as the only item of a `SELECT` it can reach no further. */
export async function checkExpression(expression: Sql, database: Database): Promise<void> {
  const { select_list: [only, ...more] = [] } = await checkQuery(
    sql`SELECT ${expression} FROM input`,
    database,
  );
  if (!only || more.length > 0 || only.alias !== "" || only.class === "STAR") {
    throw refusal(
      "Write one expression with no AS, such as price * quantity. Text goes in 'single quotes'.",
    );
  }
}
