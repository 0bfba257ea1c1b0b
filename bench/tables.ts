import assert from "node:assert/strict";
import path from "node:path";
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { executeFlow } from "../lib/engine.ts";
import { currentProject } from "../lib/project/current-project.ts";
import { engineLimits } from "../lib/tables/engine/limits.ts";
import { BIN, type Figure, medians, scratchProject } from "./measure.ts";
import { peakMegabytesOf } from "./peak-memory.ts";
import { JOBS, type TableJob, writeTables } from "./table-jobs.ts";

const LARGE = Number(process.env.ROWS ?? 5_000_000);
const SMALL = LARGE / 10;
const COMPARED = Math.min(LARGE, 5_000_000);
const ROUNDS = 5;
/** On a shared machine one query may take half as long again as the last, and this margin is narrow. */
const COMPARED_ROUNDS = 11;

/** Whole runs with history through a warm engine, against the same query on an open DuckDB. */
export async function tables(): Promise<Figure[]> {
  assert(Number.isInteger(SMALL) && SMALL >= 1000, "ROWS should be a round number from 10000 up.");
  const instance = await DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    threads: String(engineLimits().threads),
  });
  const duckdb = await instance.connect();
  const flows = Object.fromEntries(JOBS.map(({ id, flow }) => [id, flow]));
  const roots = new Map<number, string>();
  for (const rows of new Set([SMALL, COMPARED, LARGE])) {
    const root = scratchProject(flows);
    await writeTables(duckdb, root, rows);
    roots.set(rows, root);
  }

  const figures: Figure[] = [];
  for (const job of JOBS) {
    const sized = (rows: number) => sidesOf(job, roots.get(rows) ?? "", duckdb);
    figures.push(...(await measure(job, sized)));
  }
  for (const root of roots.values()) await currentProject(root).close();
  duckdb.closeSync();
  instance.closeSync();
  return figures;
}

async function measure(job: TableJob, sized: (rows: number) => ReturnType<typeof sidesOf>) {
  for (const rows of new Set([SMALL, COMPARED, LARGE])) {
    const { flow, hand } = sized(rows);
    const expected = job.comparable(await hand());
    assert(expected.length > 0);
    assert.deepEqual(job.comparable(await flow()), expected);
  }
  const compared = sized(COMPARED);
  const { flow, hand } = await medians(COMPARED_ROUNDS, {
    flow: compared.flow,
    hand: compared.hand,
  });
  const { small, large } = await medians(ROUNDS, {
    small: sized(SMALL).flow,
    large: sized(LARGE).flow,
  });
  const megabytes = await peakMegabytesOf([BIN, "run", job.id], sized(LARGE).root);
  return [
    ratio(`${job.name} on ${written(COMPARED)} rows against DuckDB by hand`, flow, hand, 1.3),
    ratio(`the same on ${written(LARGE)} rows against ${written(SMALL)}`, large, small, 12),
    {
      name: `its processes' peak memory on ${written(LARGE)} rows`,
      value: `${megabytes.toFixed(0)} MB`,
      target: "1,000 MB",
      isMet: megabytes < 1000,
    },
  ];
}

function sidesOf({ id, query }: TableJob, root: string, duckdb: DuckDBConnection) {
  return {
    root,
    async flow(): Promise<unknown> {
      const run = await executeFlow(id, {}, { root });
      assert.equal(run.status, "succeeded", run.error?.message);
      return run.output;
    },
    async hand(): Promise<unknown> {
      const result = await duckdb.runAndReadAll(query((file) => `'${path.join(root, file)}'`));
      return result.getRowObjectsJson();
    },
  };
}

function ratio(name: string, time: number, base: number, most: number): Figure {
  return {
    name,
    value: `${(time / base).toFixed(2)}× (${time.toFixed(0)} ms, ${base.toFixed(0)} ms)`,
    target: `${most}×`,
    isMet: time <= most * base,
  };
}

function written(rows: number): string {
  return rows.toLocaleString("en-US");
}
