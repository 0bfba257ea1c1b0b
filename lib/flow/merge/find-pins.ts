import type { Finding } from "../problem.ts";
import type { Pin } from "./graph.ts";

// Each try validates the whole flow. Past these limits the answer is still valid, only coarser.
const MOST_ROUNDS = 20;
const MOST_RELEASES = 100;

/**
 * Which of the `candidates` must be as one side has them, for the graph to lose the faults that
 * merging gave it. They are few, so that picking that side keeps the other's unrelated work.
 */
export function findPins(
  candidates: readonly Pin[],
  faultsWith: (pins: Pin[]) => Finding[],
): Pin[] | undefined {
  let pins: Pin[] = [];
  for (let round = 0; ; round++) {
    const faults = faultsWith(pins);
    if (faults.length === 0) break;
    const taken = new Set(pins);
    const left = candidates.filter((pin) => !taken.has(pin));
    if (left.length === 0) return undefined;
    const named = left.filter(({ id }) => faults.some((fault) => names(fault, id)));
    pins = [...pins, ...(named.length > 0 && round < MOST_ROUNDS ? named : left)];
  }

  // One pin may be needed only for another's sake, so each release puts the rest back in line.
  let untried = [...pins];
  for (let tries = 0; untried.length > 0 && tries < MOST_RELEASES; tries++) {
    const released = untried.pop();
    const rest = pins.filter((pin) => pin !== released);
    if (faultsWith(rest).length === 0) [pins, untried] = [rest, [...rest]];
  }
  return pins;
}

function names({ nodeId, message }: Finding, id: string): boolean {
  return nodeId === id || [`"${id}"`, `'${id}'`, ` ${id} →`].some((name) => message.includes(name));
}
