/**
 * DuckDB takes every path that it reads as a glob. This is the one that matches `file` alone. A locked
 * DuckDB must be allowed both spellings.
 */
export function literalPath(file: string): string {
  return file.replace(/[*?[]/g, "[$&]");
}
