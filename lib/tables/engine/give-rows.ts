import { chmod, readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { writeTableFile } from "../files/write-file.ts";
import { MAX_LISTED_BYTES, MAX_LISTED_ROWS, tooManyToList } from "../row-limits.ts";
import { writeSchemaFile } from "../schema-file.ts";
import { digits } from "../sql/rows.ts";
import { joinSql, quoteName, type Sql, sql, toStatement } from "../sql/sql.ts";
import type { TableJob, TableResults } from "../table-job.ts";
import type { Database } from "./database.ts";
import { type FusedQuery, runFused } from "./fused-query.ts";
import { draftOf, type JobSite } from "./job-site.ts";
import { jsonForm } from "./json-form.ts";
import { nullColumnsIn } from "./null-columns.ts";
import { partsOf } from "./relation-parts.ts";

export function listRows(
  { relation, range: { offset, limit = Number.POSITIVE_INFINITY } }: TableJob<"rows">,
  site: JobSite,
): Promise<TableResults["rows"]> {
  const file = path.join(site.scratch, "rows.ndjson");
  const cap = { file, bytes: MAX_LISTED_BYTES, error: tooManyToList };
  const list = async ({ query, columns }: FusedQuery, database: Database) => {
    const fused = { query: capped(query, MAX_LISTED_ROWS), columns };
    const rowCount = await site.withinSize(() => copyAsJson(fused, file, database), cap);
    if (rowCount > MAX_LISTED_ROWS) throw tooManyToList();
    site.requireUnchanged();
    return { ndjson: await readFile(file, "utf8"), columns };
  };
  return runFused(relation, site, list, limit > MAX_LISTED_ROWS ? { offset } : { offset, limit });
}

export async function keepRows(
  job: TableJob<"keep">,
  site: JobSite,
): Promise<TableResults["keep"]> {
  const draft = draftOf(job.file);
  try {
    return await runFused(job.relation, site, async ({ query, columns }, database) => {
      const copy = () => copyAsJson({ query: affordable(query, job), columns }, draft, database);
      const rowCount = await site.withinSize(copy, { file: draft });
      site.requireUnchanged();
      if (rowCount > job.maxRows) return { rowCount, columns };
      const withNulls = await nullColumnsIn(draft, columns, site.signal);
      await writeSchemaFile(job.file, columns, ({ name }) => !withNulls.has(name));
      await chmod(draft, 0o600);
      await rename(draft, job.file);
      return { rowCount, columns };
    });
  } finally {
    await rm(draft, { force: true });
  }
}

export function writeRows(job: TableJob<"write">, site: JobSite): Promise<TableResults["write"]> {
  return runFused(job.relation, site, async ({ query, columns }, database) => {
    const { scratch, signal } = site;
    const table = { query: affordable(query, job), columns };
    const rowCount = await site.withinSize(() =>
      writeTableFile(table, job.file, job.options, {
        database,
        scratch,
        signal,
        mayReplace(count) {
          site.requireUnchanged();
          return count <= job.maxRows;
        },
      }),
    );
    return { rowCount };
  });
}

async function copyAsJson({ query, columns }: FusedQuery, file: string, database: Database) {
  if (columns.length === 0) {
    const [row] = await database.all(toStatement(sql`SELECT count(*) AS n FROM (${query})`));
    await writeFile(file, "{}\n".repeat(Number(row?.n)));
    return Number(row?.n);
  }
  const values = columns.map(
    ({ name, sqlType }) => sql`${jsonForm(quoteName(name), sqlType)} AS ${quoteName(name)}`,
  );
  const rows = sql`SELECT ${joinSql(values)} FROM (${query})`;
  return database.run(
    toStatement(sql`COPY (${rows}) TO ${file} (FORMAT json, USE_TMP_FILE false)`),
  );
}

/** A limit takes a query's threads from it, so only SQL, which can make rows from nothing, gets one. */
function affordable(query: Sql, { relation, maxRows }: TableJob<"keep" | "write">): Sql {
  const hasSql = partsOf(relation).some((it) => it.kind === "derived" && it.operation.op === "sql");
  return hasSql ? capped(query, maxRows) : query;
}

/** The compiler need not know of this limit, since the rows of a query that reaches it are refused. */
function capped(query: Sql, maxRows: number): Sql {
  return sql`SELECT * FROM (${query}) LIMIT ${digits(maxRows + 1)}`;
}
