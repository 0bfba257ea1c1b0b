import { open } from "node:fs/promises";
import path from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import * as z from "zod";
import { chainOf } from "./measure.ts";

const CUSTOMERS = 10_000;

/** One piece of work, as a flow and as the query that someone would write for it. */
export interface TableJob {
  id: string;
  name: string;
  flow: object;
  query(quotedPathOf: (file: string) => string): string;
  /** Either side's rows, in a form in which they must be equal. */
  comparable(rows: unknown): string[];
}

const top: TableJob = {
  id: "top",
  name: "filter, sort and limit",
  flow: chainOf([
    { type: "file.read", data: { path: "orders.csv" } },
    {
      type: "data.filter",
      data: { conditions: { all: [{ field: "status", op: "equals", value: "paid" }] } },
    },
    { type: "data.sort", data: { by: [{ field: "amount", direction: "desc" }, { field: "id" }] } },
    { type: "data.limit", data: { count: 100 } },
    { type: "data.rows" },
  ]),
  query: (file) =>
    `select * from ${file("orders.csv")} where status = 'paid' order by amount desc, id limit 100`,
  comparable: linesOf,
};

const totals: TableJob = {
  id: "totals",
  name: "join and group",
  flow: {
    nodes: [
      { id: "orders", type: "file.read", data: { path: "orders.csv" } },
      { id: "customers", type: "file.read", data: { path: "customers.csv" } },
      { id: "join", type: "data.join", data: { left_key: "customer", right_key: "number" } },
      {
        id: "group",
        type: "data.group",
        data: {
          by: ["region"],
          aggregations: {
            orders: { op: "count", field: "*" },
            units: { op: "sum", field: "quantity" },
          },
        },
      },
      { id: "rows", type: "data.rows" },
    ],
    edges: [
      { source: "orders", target: "join", targetHandle: "left" },
      { source: "customers", target: "join", targetHandle: "right" },
      { source: "join", target: "group" },
      { source: "group", target: "rows" },
    ],
  },
  query: (file) => `
    select region, count(*) as orders, sum(quantity) as units
    from ${file("orders.csv")} o join ${file("customers.csv")} c on o.customer = c.number
    group by region`,
  // The query by hand gives its groups in any order.
  comparable: (rows) => linesOf(rows).sort(),
};

export const JOBS = [top, totals];

/** The same files every time, since each value is a hash of its row's number. */
export async function writeTables(duckdb: DuckDBConnection, folder: string, rows: number) {
  const pick = (salt: string, count: number) => `(hash(i || '${salt}') % ${count})::integer`;
  await duckdb.run(`
    copy (
      select i as id, ${pick("c", CUSTOMERS)} as customer,
        ['paid', 'open', 'refunded'][1 + ${pick("s", 3)}] as status,
        1 + ${pick("q", 20)} as quantity, ${pick("a", 10_000_000)} / 100 as amount,
        date '2024-01-01' + ${pick("d", 730)} as placed, 'item ' || ${pick("p", 5000)} as product
      from range(${rows}) numbers(i)
    ) to '${path.join(folder, "orders.csv")}'`);
  await duckdb.run(`
    copy (
      select i as number, 'Customer ' || i as name, 'region ' || ${pick("r", 50)} as region
      from range(${CUSTOMERS}) numbers(i)
    ) to '${path.join(folder, "customers.csv")}'`);
  // Else the system writes them to disk in the middle of some round.
  for (const name of ["orders.csv", "customers.csv"]) {
    const file = await open(path.join(folder, name), "r+");
    await file.sync().finally(() => file.close());
  }
}

/** As text, since DuckDB's client gives a BIGINT as its digits. */
function linesOf(rows: unknown): string[] {
  const parsed = z.array(z.record(z.string(), z.unknown())).parse(rows);
  return parsed.map((row) => Object.entries(row).join(" "));
}
