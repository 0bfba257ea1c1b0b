import { writeExactly } from "../exact-flow.ts";
import type { Flow } from "../flow.ts";
import { describePlace } from "./describe-place.ts";
import { writeMarkers } from "./markers.ts";
import { joinMembers, type Member, membersOf, withComma } from "./members.ts";
import { type Hunk, keptLines, type Piece } from "./merge-lines.ts";
import type { Path, Side } from "./sides.ts";

/** What each side has at one place in an object or a list. One of them may have nothing. */
type Slot = Record<Side, Member[]>;

const LAYOUT = /,\n {2}"layout": \{\n.*?\n {2}\}/s;
const NOTES_OR_END = /,\n {2}"stickyNotes": \[\n(?!.*\n {2}"nodes": )|\n\}\n$/s;

/**
 * One file for two flows, with markers wherever they differ. The markers follow the JSON's own
 * structure, so that the file is well formed whichever side of each is kept.
 */
export function markConflicts(flows: Record<Side, Flow>): string {
  // Reading drops the position of a node that is not there, so one layout serves both.
  const nodes = [...flows.ours.nodes, ...flows.theirs.nodes];
  const layout = { ...flows.theirs.layout, ...flows.ours.layout };
  const [shared = ""] = LAYOUT.exec(writeExactly({ id: "", nodes, edges: [], layout })) ?? [];
  const fileOf = (flow: Flow): Member => {
    const text = writeExactly({ ...flow, layout: {} }).replace(
      NOTES_OR_END,
      (next) => shared + next,
    );
    return { lines: text.trimEnd().split("\n") };
  };
  return `${writeMarkers(markInside(fileOf(flows.ours), fileOf(flows.theirs), []))}\n`;
}

function markInside(ours: Member, theirs: Member, path: Path): Piece[] {
  const slots = pairUp(membersOf(ours, path), membersOf(theirs, path));
  const last = slots.findLastIndex((slot) => slot.ours.length > 0 && slot.theirs.length > 0);
  const pieces = slots.slice(0, last + 1).flatMap((slot, at) => {
    const marked = markSlot(slot, path);
    return at === last ? marked : marked.with(-1, addComma(marked.at(-1) ?? ""));
  });

  // Whether a comma is due depends on what follows, so the end of a list is one hunk.
  const tail = slots.slice(last + 1);
  if (tail.length > 0) {
    const before = toHunk(pieces.pop() ?? { ours: [], theirs: [] });
    const linesOf = (side: Side) => {
      const members = [{ lines: before[side] }, ...tail.flatMap((slot) => slot[side])];
      return joinMembers(members.filter(({ lines }) => lines.length > 0));
    };
    const places = [before.about ?? [], tail.map((slot) => placeOf(slot, path))].flat();
    const about = [...new Set(places)].join(" and ");
    pieces.push({ ours: linesOf("ours"), theirs: linesOf("theirs"), about });
  }
  return [...ours.lines.slice(0, 1), ...pieces, ...ours.lines.slice(-1)];
}

function markSlot(slot: Slot, path: Path): Piece[] {
  const [ours, theirs] = [joinMembers(slot.ours), joinMembers(slot.theirs)];
  if (ours.join("\n") === theirs.join("\n")) return ours;

  const name = slot.ours[0]?.name;
  // A node's first lines hold its id and type, and the settings of two types do not mix.
  const opening = path.join() === "nodes" ? 3 : 1;
  const openingOf = (lines: string[]) => lines.slice(0, opening).join().replace(/,$/, "");
  const isAlike = ours.length > 2 && theirs.length > 2 && openingOf(ours) === openingOf(theirs);
  if (name === undefined || !isAlike) return [{ ours, theirs, about: placeOf(slot, path) }];
  return markInside({ lines: ours }, { lines: theirs }, name === "$lines" ? path : [...path, name]);
}

/** Members with a name pair up by it, and the rest by their text. */
function pairUp(ours: Member[], theirs: Member[]): Slot[] {
  const keysOf = (members: Member[]) =>
    members.map(({ name, lines }) => JSON.stringify(name ?? lines)).join("\n");
  const slots: Slot[][] = [];
  let [oursFrom, theirsFrom] = [0, 0];
  for (const [oursAt, theirsAt] of keptLines(keysOf(ours), keysOf(theirs))) {
    slots.push(unpaired(ours.slice(oursFrom, oursAt), theirs.slice(theirsFrom, theirsAt)));
    [oursFrom, theirsFrom] = [oursAt + 1, theirsAt + 1];
    slots.push([
      { ours: ours.slice(oursAt, oursFrom), theirs: theirs.slice(theirsAt, theirsFrom) },
    ]);
  }
  return [...slots.flat(), ...unpaired(ours.slice(oursFrom), theirs.slice(theirsFrom))];
}

function unpaired(ours: Member[], theirs: Member[]): Slot[] {
  const all = [...ours, ...theirs];
  if (all.some(({ name }) => name === undefined)) return [{ ours, theirs }];
  return [
    ...ours.map((member) => ({ ours: [member], theirs: [] })),
    ...theirs.map((member) => ({ ours: [], theirs: [member] })),
  ];
}

function placeOf({ ours, theirs }: Slot, path: Path): string {
  const { name, lines } = ours[0] ?? theirs[0] ?? { lines: [] };
  const key = path.join() === "edges" ? String(JSON.parse(lines.join("")).target) : name;
  return describePlace(key === undefined || key === "$lines" ? path : [...path, key]);
}

function toHunk(piece: Piece): Hunk {
  return typeof piece === "string" ? { ours: [piece], theirs: [piece] } : piece;
}

function addComma(piece: Piece): Piece {
  if (typeof piece === "string") return `${piece},`;
  return { ...piece, ours: withComma(piece.ours), theirs: withComma(piece.theirs) };
}
