import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { findPackage } from "../../lib/engine-process/work/find-package.ts";
import { engineLimits } from "../../lib/tables/engine/limits.ts";
import { loadDuckDb } from "../../lib/tables/engine/load-duckdb.ts";
import { LockedDatabase } from "../../lib/tables/engine/locked-database.ts";
import { Turns } from "../../lib/tables/engine/turns.ts";
import { traitsOf } from "../../lib/tables/sql/written/expression.ts";

async function open(more = {}) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), "nextviz-test-")));
  for (const name of ["open.txt", "closed.txt"]) writeFileSync(path.join(root, name), name);
  const database = await LockedDatabase.open(loadDuckDb([import.meta.url]), {
    files: [path.join(root, "open.txt")],
    scratch: mkdtempSync(path.join(root, "scratch")),
    limits: engineLimits(),
    signal: new AbortController().signal,
    ...more,
  });
  onTestFinished(() => {
    database.close();
    rmSync(root, { recursive: true });
  });
  return { root, all: (text) => database.all({ text }) };
}

test("a missing DuckDB is an error that says what to install", () => {
  const nowhere = [path.join(path.parse(tmpdir()).root, "nowhere.js")];
  expect(findPackage("@duckdb/node-api", nowhere)).toBeUndefined();
  expect(() => loadDuckDb(nowhere)).toThrow("npm install @duckdb/node-api");
});

describe("a job's database", () => {
  test("reaches the permitted files alone, and cannot be unlocked", async () => {
    const { root, all } = await open();
    expect(await all(`FROM read_text('${root}/open.txt') SELECT content`)).toEqual([
      { content: "open.txt" },
    ]);
    for (const text of [
      `FROM read_text('${root}/closed.txt')`,
      `FROM glob('${root}/*')`,
      `COPY (SELECT 1) TO '${root}/closed.txt'`,
      `ATTACH '${root}/new.db'`,
    ]) {
      await expect(all(text), text).rejects.toThrow("Permission Error");
    }
    await expect(all("SET enable_external_access = true")).rejects.toThrow("locked");
    await expect(all("SELECT 1; SELECT 2")).rejects.toThrow("multiple statements");
    expect(readFileSync(path.join(root, "closed.txt"), "utf8")).toBe("closed.txt");
    expect(readdirSync(root)).toHaveLength(3);

    const names = "autoinstall_known_extensions autoload_known_extensions enable_external_access";
    for (const name of names.split(" ")) {
      expect(await all(`SELECT current_setting('${name}') AS value`)).toEqual([{ value: false }]);
    }
  });

  test("is interrupted by its signal", async () => {
    const stop = new AbortController();
    const { all } = await open({ signal: stop.signal });
    const endless = all("SELECT sum(hash(range)) FROM range(1000000000000)");
    stop.abort(new Error("stopped"));
    await expect(endless).rejects.toThrow("stopped");
  });

  test("sorts more than its memory holds", async () => {
    const { all } = await open({ limits: { ...engineLimits(), memoryMb: 100, threads: 1 } });
    const wide = "SELECT range AS n, repeat('x', 500) || range AS pad FROM range(300000)";
    const sorted = `SELECT first(n) AS n, max(pad)[1] AS x FROM (${wide} ORDER BY n DESC OFFSET 1)`;
    expect(await all(sorted)).toEqual([{ n: 299_998, x: "x" }]);
  });

  test("has no function of chance or the clock that a map takes for steady", async () => {
    const { all } = await open();
    const found = await all(
      "SELECT DISTINCT function_name AS name FROM duckdb_functions() WHERE stability <> 'CONSISTENT'",
    );
    const steady = found
      .map(({ name }) => name)
      .filter((name) => !traitsOf({ a: [`${name}()`] }).varies);
    expect(steady.sort().join(" ")).toBe(
      "currval error in_search_path nextval setseed sleep_ms stats txid_current write_log",
    );
  });
});

test("jobs take turns, and one that is cancelled in line frees no place", async () => {
  const turns = new Turns(1);
  const { signal } = new AbortController();
  const leaving = new AbortController();
  const started = [];
  let finish = () => {};
  const finished = new Promise((resolve) => {
    finish = resolve;
  });
  const first = turns.take(signal, () => finished);
  const second = turns.take(leaving.signal, async () => started.push("second"));
  const third = turns.take(signal, async () => started.push("third"));
  leaving.abort(new Error("cancelled"));
  await expect(second).rejects.toThrow("cancelled");
  expect(started).toEqual([]);
  finish();
  await Promise.all([first, third]);
  expect(started).toEqual(["third"]);
});
