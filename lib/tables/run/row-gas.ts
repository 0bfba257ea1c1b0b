import type { Attempt } from "../../runtime/attempt.ts";
import { ROWS_A_GAS } from "../../security/gas.ts";

export function priceOfReading(rows: number): number {
  return Math.ceil(rows / ROWS_A_GAS.read);
}

/** How many rows a query will make is known only afterwards, so it is told where to stop. */
export function affordableRows({ owner }: Attempt): number {
  return Math.min(owner.frame.setup.call.gas.left * ROWS_A_GAS.made, Number.MAX_SAFE_INTEGER - 1);
}

export function payForRowsMade(attempt: Attempt, rows: number): void {
  const gas = Math.ceil(rows / ROWS_A_GAS.made);
  attempt.charge(gas);
  attempt.audit({ act: "table", target: "rows", allowed: true, gas, outcome: `${rows} made` });
}
