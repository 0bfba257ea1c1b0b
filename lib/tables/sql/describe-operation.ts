import { suggest } from "../../data/near-miss.ts";
import { FlowError, messageOf } from "../../errors.ts";
import { isUntyped, withSqlNames } from "../columns/column.ts";
import type { ColumnFault } from "../columns/column-check.ts";
import { columnsOf } from "../columns/columns-of.ts";
import { mapLayout } from "../columns/map-columns.ts";
import type { Database } from "../engine/database.ts";
import type { Operation, OperationOf } from "../operation.ts";
import type { Relation } from "../relation.ts";
import type { Column } from "../table.ts";
import { shapeOf } from "./compile.ts";
import { joinSql, quoteName, raw, type Sql, sql, toStatement } from "./sql.ts";
import { checkExpression, checkQuery } from "./written/check-syntax.ts";
import { expressionToSql } from "./written/expression.ts";
import { queryOver, queryToSql } from "./written/query.ts";

/** A relation will do. */
type Input = { columns: Column[]; rowCount?: number };
type Described = { columns: Column[]; faults: ColumnFault[] };

const AUTHORS_ERROR = /(?:Binder|Parser|Catalog|Conversion|Not implemented) Error: (.*)/;
const UNKNOWN_COLUMN = /(?:Referenced column|does not have a column named) "(.*?)"(?: not found|$)/;
const UNKNOWN_IN_USING = /^Column "(.*)" does not exist on \w+ side of join/;

/**
 * `columnsOf`, with what only DuckDB can tell of the SQL that an author wrote. No row is read. An
 * operation that `needsEngine` must pass here before it is compiled.
 */
export async function describeOperation(
  operation: Operation,
  inputs: readonly Input[],
  database: Database,
): Promise<Described> {
  const given = inputs.map(({ columns }) => columns);
  const { columns, faults } = columnsOf(operation, given);
  if (faults.length > 0) return { columns, faults };
  if (operation.op === "map") return describeMap(operation, inputs[0], columns, database);
  if (operation.op !== "sql") return { columns, faults };
  try {
    await checkQuery(queryToSql(operation), database);
    const described = await database.describe(toStatement(queryOver(operation, given.map(noRows))));
    return { columns: withSqlNames(described), faults };
  } catch (thrown) {
    return { columns, faults: [faultOf(thrown, "query", given.flat())] };
  }
}

async function describeMap(
  operation: OperationOf<"map">,
  { columns: input, rowCount }: Input = { columns: [] },
  columns: Column[],
  database: Database,
): Promise<Described> {
  const fields = Object.entries(operation.fields);
  let setting = "fields";
  try {
    for (const [name, text] of fields) {
      setting = `fields.${name}`;
      await checkExpression(expressionToSql(text), database);
    }
    // An empty list has no columns to compute from, and stays as it is.
    if (input.length === 0 && !rowCount) return { columns: [], faults: [] };

    const typed = await typesOf(operation, input, database).catch(async (thrown: unknown) => {
      for (const [at, [name]] of fields.entries()) {
        setting = `fields.${name}`;
        const soFar = Object.fromEntries(fields.slice(0, at + 1));
        await typesOf({ ...operation, fields: soFar }, input, database);
      }
      throw thrown;
    });
    return { columns: columns.map((column, at) => ({ ...column, ...typed[at] })), faults: [] };
  } catch (thrown) {
    return { columns, faults: [faultOf(thrown, setting, [...input, ...columns])] };
  }
}

/** The type of each column that a map computes, by place. */
async function typesOf(operation: OperationOf<"map">, input: Column[], database: Database) {
  const layout = mapLayout(operation, input);
  const columns = layout.map(({ column }) => column);
  const source: Relation = { kind: "kept", file: "", rowCount: 0, columns: input, nodeId: "" };
  const mapped: Relation = { kind: "derived", operation, inputs: [source], columns, nodeId: "" };
  const described = await database.describe(toStatement(shapeOf(mapped, () => noRows(input))));
  return described.map(({ type, sqlType }, at) =>
    layout[at]?.field === undefined ? undefined : { type, sqlType },
  );
}

function noRows(columns: readonly Column[]): Sql {
  const nulls = columns.map((column) => {
    const value = isUntyped(column) ? "NULL" : `CAST(NULL AS ${column.sqlType})`;
    return sql`${raw(value)} AS ${quoteName(column.name)}`;
  });
  return sql`SELECT ${nulls.length > 0 ? joinSql(nulls) : raw("NULL AS no_column")} LIMIT 0`;
}

/** Throws on what is no mistake in the SQL, such as a file that is out of reach. */
function faultOf(thrown: unknown, setting: string, columns: readonly Column[]): ColumnFault {
  const [, said] = AUTHORS_ERROR.exec(messageOf(thrown)) ?? [];
  if (said === undefined) {
    if (thrown instanceof FlowError && thrown.code === "INVALID_INPUT") {
      return { setting, message: thrown.message };
    }
    throw thrown;
  }
  const [, unknown] = UNKNOWN_COLUMN.exec(said) ?? [];
  if (unknown !== undefined) {
    const hint = suggest(unknown, new Set(columns.map(({ name }) => name)));
    const message = `The table has no column "${unknown}".${hint}`;
    return { setting, message, unknownColumn: unknown };
  }
  if (setting !== "query" && said.includes("GROUP BY")) {
    const advice = "Use data.group, or a window such as sum(price) OVER ().";
    return {
      setting,
      message: `A field is computed for each row, and cannot aggregate. ${advice}`,
    };
  }
  if (said.startsWith("Table with name")) {
    return { setting, message: `${said.replace(/!$/, ".")} Read input, or ref('node-id').` };
  }
  const message = said.replace(/ You might need to add explicit type casts\.$|!$/, "");
  return { setting, message, unknownColumn: UNKNOWN_IN_USING.exec(said)?.[1] };
}
