import { type Kysely, sql } from "kysely";
import type { Tables } from "./tables.ts";

/**
 * Adds a row unless its key is taken, or the table has `most` rows (with its value of `per`). It is
 * one statement, so requests that come together cannot each find room.
 */
export async function insertBounded<Table extends keyof Tables>(
  db: Kysely<Tables>,
  table: Table,
  row: Tables[Table],
  { most, per }: { most: number; per?: keyof Tables[Table] & string },
): Promise<boolean> {
  const columns = Object.keys(row).map((column) => sql.ref(column));
  const alike = per ? sql`where ${sql.ref(per)} = ${row[per]}` : sql``;
  const { numAffectedRows } = await sql`
    insert into ${sql.table(table)} (${sql.join(columns)})
    select ${sql.join(Object.values(row))}
    where (select count(*) from ${sql.table(table)} ${alike}) < ${most}
    on conflict do nothing`.execute(db);
  return numAffectedRows === 1n;
}
