import type { SqlText } from "../../operation.ts";
import { syntaxOf, tokensOf } from "./tokens.ts";

/** Whether a query may end before it has read all of a table. A false alarm costs only time. */
export function mayStopEarly(query: SqlText): boolean {
  // One for each open bracket. A limit that follows a sort has to see every row.
  const isSorted = [false];
  for (const word of tokensOf(query).map(syntaxOf)) {
    if (word === "(") isSorted.push(false);
    if (word === ")") isSorted.pop();
    if (word === "order") isSorted[isSorted.length - 1] = true;
    const isLimit = word === "limit" || word === "fetch";
    if (word === "exists" || (isLimit && !isSorted.at(-1))) return true;
  }
  return false;
}
