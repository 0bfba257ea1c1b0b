import type { Path } from "./sides.ts";

/** A value in a canonical file, where each starts on a line of its own. */
export interface Member {
  /** Its key, or a node's or a note's id. Other items of a list have none. */
  name?: string;
  /** With no comma at the end. */
  lines: string[];
}

const KEY = /^ *("[^"\\]*(?:\\.[^"\\]*)*"):/;
const ID = /^ *"id": (".*"),$/s;

/** What is inside the object or list at `path`. */
export function membersOf({ lines }: Member, path: Path): Member[] {
  const inner = lines.slice(1, -1);
  const start = new RegExp(`^ {${inner[0]?.search(/[^ ]/)}}[^ \\]}]`);
  const groups: string[][] = [];
  for (const line of inner) {
    if (start.test(line)) groups.push([line]);
    else groups.at(-1)?.push(line);
  }
  const hasIds = ["nodes", "stickyNotes"].includes(path.join());
  return groups.map((group) => {
    const [first = "", second = ""] = group;
    const [, name] = KEY.exec(first) ?? (hasIds ? ID.exec(second) : null) ?? [];
    const last = group.at(-1)?.replace(/,$/, "") ?? "";
    return { name: name && JSON.parse(name), lines: group.with(-1, last) };
  });
}

/** The lines of some members, with commas between them. */
export function joinMembers(members: readonly Member[]): string[] {
  return members.flatMap(({ lines }, at) => (at < members.length - 1 ? withComma(lines) : lines));
}

export function withComma(lines: string[]): string[] {
  return lines.length === 0 ? lines : lines.with(-1, `${lines.at(-1)},`);
}
