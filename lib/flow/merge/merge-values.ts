import { isRecord, ownField } from "../../data/json.ts";
import { mergeLines } from "./merge-lines.ts";
import { mergeOrder } from "./merge-order.ts";
import {
  describeClash,
  mapThree,
  onlyChange,
  type Path,
  type Resolve,
  type Three,
} from "./sides.ts";

type MergeValue = (values: Three<unknown>, path: Path, resolve: Resolve) => unknown;

/** Objects merge by key and text by line. Anything else is one value, a list too. */
export function mergeValues<T>(values: Three<T>, path: Path, resolve: Resolve): T {
  const side = onlyChange(values);
  if (side) return values[side];

  const { base, ours, theirs } = values;
  if (isRecord(ours) && isRecord(theirs) && (base === undefined || isRecord(base))) {
    return mergeKeys(values, path, resolve);
  }
  if (typeof base === "string" && typeof ours === "string" && typeof theirs === "string") {
    const lines = mergeLines({ base, ours, theirs }).flatMap((piece) =>
      typeof piece === "string" ? piece : piece[resolve(path, describeClash(values))],
    );
    return lines.join("\n") as T;
  }
  return values[resolve(path, describeClash(values))];
}

/** Merges objects key by key. One that is missing counts as empty. */
export function mergeKeys<T>(
  objects: Three<T>,
  path: Path,
  resolve: Resolve,
  mergeValue: MergeValue = mergeValues,
): T {
  const { order } = mergeOrder(mapThree(objects, (each) => Object.keys(each ?? {})));
  const entries = order.map((key) => {
    const values = mapThree(objects, (each) => ownField(each, key));
    return [key, mergeValue(values, [...path, key], resolve)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
