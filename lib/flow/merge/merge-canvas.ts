import { ownField } from "../../data/json.ts";
import type { Flow, StickyNote } from "../flow.ts";
import { mergeValues } from "./merge-values.ts";
import { allKeys, byKey, mapThree, onlyChange, type Resolve, type Three } from "./sides.ts";

/** Has a place for a deleted node too, since a conflict may bring it back. */
export function mergeLayout(flows: Three<Flow>): Flow["layout"] {
  const nodes = mapThree(flows, (flow) => byKey(flow.nodes, ({ id }) => id));
  const entries = allKeys(nodes).map((id) => {
    const placeIn = (version: keyof typeof flows) =>
      ownField(flows[nodes[version].has(id) ? version : "base"].layout, id);
    const places = { base: placeIn("base"), ours: placeIn("ours"), theirs: placeIn("theirs") };
    return [id, mergePlace(places)];
  });
  return Object.fromEntries(entries.filter(([, place]) => place !== undefined));
}

/** What a note says can conflict. Where it lies cannot, and to move it is not to edit it. */
export function mergeNotes(flows: Three<Flow>, resolve: Resolve): StickyNote[] {
  const all = mapThree(flows, (flow) => byKey(flow.stickyNotes ?? [], ({ id }) => id));
  return allKeys(all).flatMap((id) => {
    const notes = mapThree(all, (each) => each.get(id));
    const contents = mapThree(notes, (note) => note && { text: note.text, color: note.color });
    const content = mergeValues(contents, ["stickyNotes", id], resolve);
    const position = mergePlace(mapThree(notes, (note) => (note ?? notes.base)?.position));
    const size = mergePlace(mapThree(notes, (note) => (note ?? notes.base)?.size));
    return content && position && size ? [{ id, ...content, position, size }] : [];
  });
}

function mergePlace<T>(places: Three<T>): T {
  const side = onlyChange(places);
  return side ? places[side] : (places.ours ?? places.theirs);
}
