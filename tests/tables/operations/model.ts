// The operations on plain lists, written as simply as can be, for SQL to be held to.

import { meetsConditions } from "../../../lib/runtime/conditions/conditions.ts";

const keyOf = (row, fields) => JSON.stringify(fields.map((field) => row[field]));
const pick = (row, fields) =>
  Object.fromEntries(fields.map((field) => [field, row?.[field] ?? null]));
const present = (values) => values.filter((value) => value !== null);
const orNull = (values, fold) => (present(values).length > 0 ? fold(present(values)) : null);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const ascending = (a, b) => (a < b ? -1 : Number(a > b));

const AGGREGATES = {
  count: (values) => present(values).length,
  count_unique: (values) => new Set(present(values)).size,
  sum: (values) => orNull(values, total),
  avg: (values) => orNull(values, (some) => total(some) / some.length),
  min: (values) => orNull(values, (some) => some.sort(ascending)[0]),
  max: (values) => orNull(values, (some) => some.sort(ascending).at(-1)),
  first: (values) => values[0] ?? null,
  last: (values) => values.at(-1) ?? null,
  collect: (values) => values,
  join: (values) => orNull(values, (some) => some.join(", ")),
};

function groupsOf(rows, fields) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row, fields);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(row);
  }
  return [...groups.values()];
}

/** Each takes the operation, the rows of its inputs, and the names of the result's columns. */
export const MODEL = {
  filter: ({ conditions, negate = false }, [rows]) =>
    rows.filter((row) => meetsConditions(conditions, row) !== negate),
  select: ({ fields }, [rows]) => rows.map((row) => pick(row, fields)),
  limit: ({ count, offset }, [rows]) => rows.slice(offset, offset + count),
  concat: (_, inputs, names) => inputs.flat().map((row) => pick(row, names)),
  sort: ({ by, null_handling }, [rows]) =>
    rows.toSorted((left, right) => {
      for (const { field, direction } of by) {
        const [a, b] = [left[field], right[field]];
        if (a === b) continue;
        if (a === null || b === null) return (a === null) === (null_handling === "last") ? 1 : -1;
        return ascending(a, b) * (direction === "asc" ? 1 : -1);
      }
      return 0;
    }),
  dedup({ key, keep }, [rows], names) {
    const groups = groupsOf(rows, key.length > 0 ? key : names);
    const kept = new Set(groups.map((twins) => twins.at(keep === "first" ? 0 : -1)));
    return rows.filter((row) => kept.has(row));
  },
  group: ({ by, aggregations }, [rows]) =>
    (by.length > 0 ? groupsOf(rows, by) : [rows]).map((members) => ({
      ...pick(members[0], by),
      ...Object.fromEntries(
        Object.entries(aggregations).map(([name, { op, field }]) => [
          name,
          AGGREGATES[op](members.map((row) => (field === "*" ? 1 : row[field]))),
        ]),
      ),
    })),
  join({ join_type, left_key: [own], right_key: [other], right_prefix }, [left, right], names) {
    const beside = (row, partner) => {
      const prefixed = Object.entries(partner ?? {}).map(([name, value]) => [
        right_prefix + name,
        value,
      ]);
      return pick({ [own]: partner?.[other], ...row, ...Object.fromEntries(prefixed) }, names);
    };
    const partners = new Map(groupsOf(right, [other]).map((rows) => [rows[0][other], rows]));
    partners.delete(null);
    const alone = join_type === "left" || join_type === "full" ? [undefined] : [];
    const rows = left.flatMap((row) =>
      (partners.get(row[own]) ?? alone).map((partner) => beside(row, partner)),
    );
    if (join_type === "inner" || join_type === "left") return rows;
    const matched = new Set(present(left.map((row) => row[own])));
    const unmatched = right.filter((partner) => !matched.has(partner[other]));
    return [...rows, ...unmatched.map((partner) => beside(undefined, partner))];
  },
};
