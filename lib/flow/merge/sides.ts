export type Side = "ours" | "theirs";

/** Something as the common ancestor had it, and as each side has it. */
export type Three<T> = Record<"base" | Side, T>;

/** A place in a flow's file, with nodes and notes by id: `["nodes", "send", "data", "url"]`. */
export type Path = readonly string[];

export interface Conflict {
  path: Path;
  message: string;
}

/**
 * A merge is made twice, once in favour of each side, and the two results differ just where the
 * sides conflict. This notes a conflict, and gives the side that the present pass favours.
 */
export type Resolve = (path: Path, message: string) => Side;

export function mapThree<From, To>(three: Three<From>, change: (each: From) => To): Three<To> {
  return { base: change(three.base), ours: change(three.ours), theirs: change(three.theirs) };
}

/** The order of keys counts, since it is part of a user's data. */
export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The side to take, unless both changed it and in different ways. */
export function onlyChange({ base, ours, theirs }: Three<unknown>): Side | undefined {
  if (isSame(base, theirs) || isSame(ours, theirs)) return "ours";
  return isSame(base, ours) ? "theirs" : undefined;
}

export function describeClash({ base, ours, theirs }: Three<unknown>): string {
  if (ours === undefined) return "Ours deleted it, and theirs changed it.";
  if (theirs === undefined) return "Theirs deleted it, and ours changed it.";
  return `Both sides ${base === undefined ? "added" : "changed"} it, in different ways.`;
}

export function byKey<T>(list: readonly T[], keyOf: (each: T) => string): Map<string, T> {
  return new Map(list.map((each) => [keyOf(each), each]));
}

export function allKeys({ base, ours, theirs }: Three<ReadonlyMap<string, unknown>>): string[] {
  return [...new Set([...ours.keys(), ...theirs.keys(), ...base.keys()])];
}
