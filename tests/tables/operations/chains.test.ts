import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { labelOf } from "../../../lib/tables/columns/column.ts";
import { limitsComeLast } from "../../../lib/tables/sql/limits-come-last.ts";
import { WRONG_GUESS } from "../../../lib/tables/sql/steps/first-groups.ts";
import { MODEL } from "./model.ts";
import {
  database,
  derive,
  filter,
  join,
  limit,
  map,
  openDatabase,
  query,
  rowsOf,
  table,
} from "./support.ts";

const cell = (...values) => fc.constantFrom(...values, null);
// The names are those that could trip a compiler: twins by case, our own helpers', and SQL's marks.
const row = fc.record({
  c1: cell(1, 2, 3),
  o0: cell(0.5, 2, -1),
  'a"$1.b': cell("x", "y"),
  C1: cell("p", "q"),
});
const rows = fc
  .array(row, { minLength: 1, maxLength: 12, size: "max" })
  .map((all) => all.map((each) => ({ ...each })));

/** Each makes an operation that suits the columns, with `choose` for its choices. */
const STEPS = {
  filter: ({ any, choose }) => ({
    ...filter(
      any(),
      choose(["not_equals", "not_in", "is_not_null"]),
      choose([[2], Array(40).fill("x")]),
    ),
    negate: choose([false, false, false, true]),
  }),
  select: ({ any }) => ({ op: "select", fields: [...new Set([any(), any(), any()])] }),
  limit: ({ choose }) => limit(choose([0, 2, 5, 5, 9, 100]), choose([0, 0, 1])),
  sort: ({ any, choose }) => ({
    op: "sort",
    by: choose([[any()], [any(), any()]]).map((field) => ({
      field,
      direction: choose(["asc", "desc"]),
    })),
    null_handling: choose(["first", "last"]),
  }),
  dedup: ({ any, choose }) => ({
    op: "dedup",
    key: choose([[], [any()], [any(), any()]]),
    keep: choose(["first", "last"]),
  }),
  group: ({ any, choose, numbers, at }) => ({
    op: "group",
    by: choose([[], [any()], [any()], [...new Set([any(), any()])]]),
    aggregations: {
      [`n${at}`]: { op: "count", field: "*" },
      [`v${at}`]: {
        op: choose(["first", "last", "collect", "join", "min", "max", "count", "count_unique"]),
        field: any(),
      },
      ...(numbers.length > 0 && { [`s${at}`]: { op: "sum", field: choose(numbers) } }),
    },
  }),
  join: ({ numbers, choose, at }) =>
    numbers.length > 0 &&
    join(choose(numbers), "c1", {
      join_type: choose(["inner", "left", "right", "full"]),
      right_prefix: `r${at}_`,
    }),
  concat: () => ({ op: "concat" }),
  map: ({ choose, at }) => map({ [`m${at}`]: choose(["7", "row_number() over ()", "(SELECT 7)"]) }),
  sql: ({ names }) => names.every((name) => !/^c1$/i.test(name)) && query("FROM input"),
};

const model = {
  ...MODEL,
  sql: (_, [given]) => given,
  map: ({ fields }, [given]) => {
    const [[name, [text]]] = Object.entries(fields);
    return given.map((each, at) => ({ ...each, [name]: text.includes("over") ? at + 1 : 7 }));
  },
};

const stepOf = (...kinds) =>
  fc.tuple(fc.constantFrom(...kinds), fc.infiniteStream(fc.noBias(fc.nat(999))));

async function apply(operation, ...inputs) {
  const relation = await derive(operation, ...inputs.map((input) => input.relation));
  const given = inputs.map((input) => input.rows.map((each) => ({ ...each })));
  return { relation, rows: model[operation.op](operation, given, relation.columns.map(labelOf)) };
}

/** Holds `run`, which gives a relation's rows, to the model. */
const chainsOf = (lefts, steps, run) =>
  fc.asyncProperty(lefts, rows, steps, async (left, right, chosen) => {
    const [first, other] = [left, right].map((list) => ({ relation: table(list), rows: list }));
    let current = first;
    const done = [];
    for (const [at, [kind, choices]] of chosen.entries()) {
      const choose = (options) => options[choices.next().value % options.length];
      const scalars = current.relation.columns.filter(({ type }) => type !== "array");
      const names = scalars.map(labelOf);
      const numbers = scalars.filter(({ type }) => type === "integer").map(labelOf);
      const operation = STEPS[kind]({ any: () => choose(names), choose, names, numbers, at });
      if (!operation) continue;
      done.push(operation);
      const sorted = STEPS.sort({ any: () => "o0", choose });
      const second = { join: [other, await apply(sorted, other)], concat: [other, current] }[kind];
      current = await apply(operation, current, ...(second ? [choose(second)] : []));
    }
    expect(await run(current.relation, first.relation), JSON.stringify(done)).toEqual(current.rows);
  });

test("any chain gives the rows of the in-memory model, in its order", async () => {
  const steps = fc.array(fc.noBias(stepOf(...Object.keys(STEPS))), { minLength: 2, maxLength: 6 });
  await fc.assert(
    chainsOf(rows, steps, (relation) => rowsOf(relation)),
    { numRuns: 80 },
  );
}, 60_000);

const pushing = await openDatabase({ limitsComeLast: true });
afterAll(() => pushing.close());

/** As the engine runs it, if `large` were a large file with ten rows for its top. */
function withShortcuts(relation, large) {
  const hints = { bytesOf: (each) => (each === large ? 4e7 : 100), mostSampled: 10 };
  const on = limitsComeLast(relation) ? pushing : database;
  return rowsOf(relation, {}, { ...hints, mayGuess: true }, on).catch((thrown) => {
    if (!thrown.message.includes(WRONG_GUESS)) throw thrown;
    return rowsOf(relation, {}, hints, on);
  });
}

test("the shortcuts for large files change no row", async () => {
  const early = stepOf("filter", "select", "join", "join", "map", "concat");
  const steps = fc.oneof(
    fc.tuple(early, stepOf("group"), stepOf("sort", "limit", "join", "filter")),
    fc.tuple(early, stepOf("sort"), stepOf("limit"), stepOf("join", "group", "select")),
  );
  const long = fc.array(row, { minLength: 20, maxLength: 30 });
  await fc.assert(chainsOf(long, fc.noBias(steps), withShortcuts), { numRuns: 30 });
}, 60_000);
