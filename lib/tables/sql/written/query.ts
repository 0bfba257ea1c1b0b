import { ownField } from "../../../data/json.ts";
import type { OperationOf, SqlText } from "../../operation.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../sql.ts";
import { fileMentions } from "./file-mentions.ts";
import { refusal, syntaxOf, type Token, tokensOf, wordOf } from "./tokens.ts";
import { writeTokens } from "./write-tokens.ts";

type Query = OperationOf<"sql">;

/** What a query reads. */
export interface Sources {
  /** The ids in its `ref('id')`, each once. */
  refs: string[];
  /** The paths that it gives to `read_csv` and the like, as written. They need the gate's leave. */
  files: string[];
  /** `maybe` when the word is there, and could be a column's name. */
  input: "yes" | "maybe" | "no";
}

export function sourcesOf(query: SqlText): Sources {
  const tokens = tokensOf(query);
  const before = tokens.flatMap((token, at) =>
    wordOf(token) === "input" ? [syntaxOf(tokens[at - 1])] : [],
  );
  const isRead = before.includes("from") || before.includes("join");
  return {
    refs: [...new Set(tokens.flatMap((_, at) => refAt(tokens, at) ?? []))],
    files: [...new Set(fileMentions(tokens).flatMap(({ paths }) => paths))],
    input: isRead ? "yes" : before.length > 0 ? "maybe" : "no",
  };
}

/** The query by itself, with each `ref` as a name and each permitted file as its real path. */
export function queryToSql({ query, files = {} }: Pick<Query, "query" | "files">): Sql {
  const tokens = tokensOf(query);
  while (syntaxOf(tokens.at(-1)) === ";") tokens.pop();
  if (tokens.length === 0) throw refusal("Write a query, such as SELECT * FROM input.");
  const replace = (at: number, count: number, by: Sql) =>
    tokens.splice(at, count, { kind: "sql", sql: by, isApart: true });

  for (const { at, paths, isList, reader } of fileMentions(tokens)) {
    const real = joinSql(paths.map((path) => sql`${String(ownField(files, path) ?? path)}`));
    const argument = isList ? sql`[${real}]` : real;
    replace(at, 1, reader ? sql`${raw(reader)}(${argument})` : argument);
  }
  for (let at = 0; at < tokens.length; at++) {
    const id = refAt(tokens, at);
    if (id !== undefined) replace(at, 4, nameOfRef(id));
  }
  return writeTokens(tokens);
}

/** The query over a `SELECT` for each of its inputs. */
export function queryOver(operation: Query, inputs: readonly Sql[]): Sql {
  const tables = inputs.map((select, at) => {
    const id = operation.refs[at];
    return sql`${id === undefined ? raw("input") : nameOfRef(id)} AS (${select})`;
  });
  const head = tables.length > 0 ? sql`WITH ${joinSql(tables)} ` : raw("");
  return sql`${head}SELECT * FROM (${queryToSql(operation)})`;
}

function nameOfRef(id: string): Sql {
  return quoteName(`ref('${id}')`);
}

function refAt(tokens: readonly Token[], at: number): string | undefined {
  const isCall = syntaxOf(tokens[at]) === "ref" && syntaxOf(tokens[at + 1]) === "(";
  if (!isCall || /^(as|with|recursive)$/.test(syntaxOf(tokens[at - 1]))) return undefined;
  const id = tokens[at + 2];
  if (id?.kind === "text" && !id.hasValues && syntaxOf(tokens[at + 3]) === ")") return id.text;
  throw refusal("Write a node's id out in single quotes, as in ref('orders').");
}
