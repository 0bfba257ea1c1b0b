import type { Relation } from "../relation.ts";
import { compile } from "../sql/compile.ts";
import { type Sql, toStatement } from "../sql/sql.ts";
import type { RowRange } from "../tables.ts";
import type { Database } from "./database.ts";
import { bytesOf, scanSource } from "./scan-source.ts";

/** The `SELECT` of a relation's rows, once all that has to be computed ahead of it has been. */
export async function staged(
  relation: Relation,
  database: Database,
  range?: RowRange,
  mayGuess = false,
): Promise<Sql> {
  const { stages, select } = compile(relation, scanSource, range, { bytesOf, mayGuess });
  for (const stage of stages) await database.run(toStatement(stage));
  return select;
}
