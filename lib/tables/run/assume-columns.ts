import { columnIn, indexOfColumn } from "../columns/column.ts";
import type { Column } from "../table.ts";
import type { TableResults } from "../table-job.ts";

/**
 * An empty list has no columns, and a query over it must still work. Gives, for each input, the names
 * that it has to be lent. DuckDB tells them one at a time.
 */
export async function columnsToAssume(
  inputs: readonly Column[][],
  describe: (inputs: Column[][]) => Promise<TableResults["describe"]>,
): Promise<string[][]> {
  const lent = inputs.map((own): Column[] | undefined => (own.length === 0 ? [] : undefined));
  while (lent.some(Boolean)) {
    const { faults } = await describe(inputs.map((own, at) => lent[at] ?? own));
    const name = faults[0]?.unknownColumn;
    if (name === undefined) break;
    const lacking = lent.find((columns) => columns && indexOfColumn(columns, name) < 0);
    if (!lacking) break;
    lacking.push(columnIn([], name));
  }
  return lent.map((columns = []) => columns.map(({ name }) => name));
}
