import { FileError } from "../../data/decode-file.ts";
import { messageOf } from "../../errors.ts";
import type { Database } from "../engine/database.ts";
import { joinSql, quoteName, raw, type Sql, sql, toStatement } from "../sql/sql.ts";
import type { ParquetSource, ReadOptions } from "./file-source.ts";
import { columnOf, statedType } from "./name-columns.ts";

export async function surveyParquet(
  path: string,
  options: ReadOptions,
  database: () => Promise<Database>,
): Promise<ParquetSource> {
  const query = toStatement(sql`SELECT * FROM ${readParquet(path)}`);
  const found = await (await database()).describe(query).catch((thrown: unknown) => {
    const [reason] = messageOf(thrown).replaceAll(path, "it").split("\n");
    throw new FileError(`This Parquet file cannot be read, and may be cut short. ${reason}`);
  });
  const columns = found.map((column) => {
    const stated = statedType(options, column.name);
    return stated ? columnOf({ name: column.name }, stated) : column;
  });
  return { format: "parquet", columns };
}

export function scanParquet({ columns }: ParquetSource, path: string, options: ReadOptions): Sql {
  const values = columns.map(({ name, sqlType }) => {
    const column = quoteName(name);
    const stated = statedType(options, name);
    if (!stated) return column;
    const cast = sql`CAST(${column} AS ${raw(sqlType)})`;
    return sql`${stated === "integer" ? unlessFraction(name, cast) : cast} AS ${column}`;
  });
  return sql`SELECT ${joinSql(values)} FROM ${readParquet(path)}`;
}

/** DuckDB's cast would round it. */
function unlessFraction(name: string, cast: Sql): Sql {
  const message = `The column "${name}" has a fraction, and "types" says integer. Make it a number.`;
  return sql`CASE WHEN TRY_CAST(${quoteName(name)} AS DOUBLE) % 1 <> 0 THEN error(${message})
    ELSE ${cast} END`;
}

function readParquet(path: string): Sql {
  return sql`read_parquet(${path}, hive_partitioning = false)`;
}
