import type { StatedContract } from "../flow.ts";
import { mergeOrder } from "./merge-order.ts";
import { mergeKeys, mergeValues } from "./merge-values.ts";
import { isSame, onlyChange, type Path, type Resolve, type Three } from "./sides.ts";

export function mergeContract(
  contracts: Three<StatedContract | undefined>,
  resolve: Resolve,
): StatedContract | undefined {
  const side = onlyChange(contracts);
  if (side) return contracts[side];
  const merged = mergeKeys(contracts, ["contract"], resolve, mergeKey);
  return isSame(merged, {}) ? undefined : merged;
}

/** A list is a set: it gains what either side added, and loses what either side removed. */
function mergeKey(values: Three<unknown>, path: Path, resolve: Resolve): unknown {
  const { base, ours, theirs } = values;
  if (onlyChange(values) || !isList(ours) || !isList(theirs)) {
    return mergeValues(values, path, resolve);
  }
  if (isSame(ours.toSorted(), theirs.toSorted())) return ours;
  // A list that is left out is inferred, so to state one is to forbid all the rest.
  if (!isList(base)) return values[resolve(path, "Each side limited it to a list of its own.")];

  const addedBy = (list: string[]) => list.filter((entry) => !base.includes(entry)).sort();
  const isDroppedByBoth = (entry: string) => !ours.includes(entry) && !theirs.includes(entry);
  // What one side put in its place may be the very thing that the other meant to take away.
  if (base.some(isDroppedByBoth) && !isSame(addedBy(ours), addedBy(theirs))) {
    return values[resolve(path, "Both sides removed an entry, and they differ on what to add.")];
  }
  const { order } = mergeOrder({ base, ours, theirs });
  const isKept = (entry: string) => ours.includes(entry) && theirs.includes(entry);
  return [...new Set(order)].filter((entry) => !base.includes(entry) || isKept(entry));
}

function isList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((entry) => typeof entry === "string");
}
