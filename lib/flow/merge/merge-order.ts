import { compare } from "../write-flow.ts";
import { mapThree, onlyChange, type Three } from "./sides.ts";

/**
 * One order for all the keys of three lists, the deleted ones included. `isContested` when the
 * sides put the keys that they share in two new orders; ours is then the one that is followed.
 */
export function mergeOrder(lists: Three<readonly string[]>) {
  const [ours, theirs] = [new Set(lists.ours), new Set(lists.theirs)];
  const shared = mapThree(lists, (list) => list.filter((key) => ours.has(key) && theirs.has(key)));
  const lead = onlyChange(shared);
  // A deleted key still holds its place, for whatever one side put next to it.
  const withDeleted = weave(shared[lead ?? "ours"], [lists.base]);
  return { order: weave(withDeleted, [lists.ours, lists.theirs]), isContested: !lead };
}

/** Adds each key that `order` lacks, after the one that it follows in its own list. */
function weave(order: readonly string[], lists: readonly (readonly string[])[]): string[] {
  const known = new Set(order);
  const runsAfter = new Map<string | undefined, string[][]>();
  for (const list of lists) {
    let run: string[] = [];
    for (const anchor of [undefined, ...list]) {
      if (anchor !== undefined && !known.has(anchor)) {
        run.push(anchor);
      } else {
        run = [];
        runsAfter.set(anchor, [...(runsAfter.get(anchor) ?? []), run]);
      }
    }
  }
  // By name and not by side, so that a merge and a rebase give the same file.
  const after = (anchor?: string) =>
    (runsAfter.get(anchor) ?? []).sort(([a = ""], [b = ""]) => compare(a, b)).flat();
  return [...after(), ...order.flatMap((key) => [key, ...after(key)])];
}
