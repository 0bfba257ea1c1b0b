import type { Relation } from "../../relation.ts";
import type { Cell } from "../cell.ts";
import { goesRowByRow, isStream } from "../is-stream.ts";
import { type Planner, placesOf, positionOf } from "../rows.ts";
import { joinSql, raw, type Sql, sql } from "../sql.ts";

/** The failure of a query that is to be compiled again with no guess. */
export const WRONG_GUESS = "The top of the file does not show the order of all groups.";

const TOP_ROWS = 8_000;
/** Staging a smaller file costs no more than a look at its top. */
const LEAST_BYTES = 32e6;
/** The right side of a join is read twice, so it must be this many times smaller than the left. */
const LEFT_TO_RIGHT = 20;

/**
 * Most groupings have a few groups, which all show at the top of the file. That settles their order
 * with nothing staged. This gives the place of a group whose keys are `c0`, `c1` and so on of `found`.
 */
export function placeAmongFirstGroups(
  input: Relation,
  keys: readonly Cell[],
  planner: Planner,
): { join: Sql; place: Sql } | undefined {
  const top = topOf(input, planner);
  const firsts = top && planner.guess((ahead) => groupsIn(top, keys, ahead));
  if (!firsts) return undefined;
  const matches = keys.map((_, at) => raw(`found.c${at} IS NOT DISTINCT FROM firsts.k${at}`));
  return {
    join: sql`LEFT JOIN ${firsts} AS firsts ON ${joinSql(matches, " AND ")}`,
    place: sql`coalesce(firsts.opens, error(${WRONG_GUESS}))`,
  };
}

/**
 * Fails at once where more groups are likely further down: if a key does not vary, or a group ends
 * before another opens, as in a sorted file or among rare keys.
 */
function groupsIn(top: Relation, keys: readonly Cell[], planner: Planner): Sql {
  const rows = planner.numbered(planner.rows(top, { columns: placesOf(keys), isOrdered: true }));
  const position = positionOf(rows);
  const names = keys.map((_, at) => raw(`k${at}`));
  const named = keys.map(({ value }, at) => sql`${value} AS ${raw(`k${at}`)}`);
  const signs = [
    raw("max(opens) < min(ends)"),
    ...names.map((name) => sql`count(DISTINCT ${name}) > 1`),
  ];
  return sql`WITH seen AS MATERIALIZED (
      SELECT ${joinSql(named)}, min(${position}) AS opens, max(${position}) AS ends
      FROM (${rows.select}) GROUP BY ${joinSql(names)})
    SELECT seen.* FROM (SELECT ${joinSql(signs, " AND ")} AS is_likely FROM seen) LEFT JOIN seen ON true
    WHERE CASE WHEN is_likely THEN true ELSE error(${WRONG_GUESS}) END`;
}

/** The first rows of a large relation, where the top of one file is enough to make them. */
function topOf(relation: Relation, planner: Planner): Relation | undefined {
  if (planner.bytesOf(relation) < LEAST_BYTES) return undefined;
  if (relation.kind !== "derived") {
    const { columns, nodeId } = relation;
    const count = Math.min(TOP_ROWS, planner.mostSampled);
    return {
      kind: "derived",
      operation: { op: "limit", count, offset: 0 },
      inputs: [relation],
      columns,
      nodeId,
    };
  }
  const [first, ...others] = relation.inputs;
  const top = first && followsFirstInput(relation, planner) && topOf(first, planner);
  return top ? { ...relation, inputs: [top, ...others] } : undefined;
}

function followsFirstInput(
  { operation, inputs: [left, right] }: Extract<Relation, { kind: "derived" }>,
  planner: Planner,
): boolean {
  if (!left || !right) return goesRowByRow(operation);
  return (
    operation.op === "join" &&
    ["inner", "left"].includes(operation.join_type) &&
    isStream(right) &&
    planner.bytesOf(right) * LEFT_TO_RIGHT <= planner.bytesOf(left)
  );
}
