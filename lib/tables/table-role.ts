/**
 * What a node does with tables, as its `table` option says. Each operation's name is a node that
 * derives a table by it. `read` opens a file, `partition` is a filter with both results, `rows`
 * takes a table and gives something else, and `custom` gives a table whose columns only a run finds.
 */
export const TABLE_ROLES = [
  "read",
  "filter",
  "partition",
  "map",
  "select",
  "sort",
  "limit",
  "dedup",
  "join",
  "group",
  "concat",
  "sql",
  "pull",
  "rows",
  "write",
  "custom",
] as const;

export type TableRole = (typeof TABLE_ROLES)[number];

export function givesTable(role: TableRole): boolean {
  return role !== "pull" && role !== "rows" && role !== "write";
}
