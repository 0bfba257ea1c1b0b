import fc from "fast-check";

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const text = fc
  .array(fc.string({ maxLength: 6 }), { maxLength: 3 })
  .map((lines) => lines.join("\n"));
// Through JSON once, which has no -0.
const json = fc
  .oneof(text, fc.jsonValue({ maxDepth: 2, stringUnit: "binary" }))
  .map((value) => JSON.parse(JSON.stringify(value)));
const object = (...keys) =>
  fc.dictionary(fc.constantFrom(...keys), json, { minKeys: 1, noNullPrototype: true });
const pair = (min) => fc.tuple(fc.integer({ min, max: 900 }), fc.integer({ min, max: 900 }));
const id = fc.constantFrom("a", "b", 'c "1"', "größe", "toString");
const byId = (list) => list.toSorted((a, b) => (a.id < b.id ? -1 : 1));

const node = fc.record({
  id,
  type: fc.constantFrom("set", "later"),
  label: optional(text),
  data: fc.oneof(fc.constant({}), object("value", "code", "__proto__")),
  timeoutMs: optional(fc.integer({ min: 1, max: 9 })),
  retry: optional(fc.record({ attempts: fc.integer({ min: 1, max: 9 }) })),
  bypass: optional(fc.boolean()),
  unknownKeys: optional(object("owner")),
});
const edge = fc.record({ source: id, sourceHandle: optional(fc.constant("error")), target: id });
const note = fc.record({
  id,
  text,
  color: fc.constant("red"),
  position: pair(-900),
  size: pair(1),
});

/** A flow as it is held in memory, in the order that it is written. It need not be a valid graph. */
export const anyFlow = fc
  .record({
    id: fc.constant("main"),
    name: optional(text),
    $schema: optional(fc.constant("../flow.schema.json")),
    contract: optional(fc.record({ gas: fc.nat(9), secrets: fc.subarray(["A", "B", "C"]) })),
    nodes: fc.uniqueArray(node, { selector: (each) => each.id, maxLength: 4 }).map(byId),
    edges: fc.array(edge, { maxLength: 4 }),
    places: fc.array(pair(-900), { maxLength: 4 }),
    stickyNotes: optional(
      fc.uniqueArray(note, { selector: (each) => each.id, minLength: 1, maxLength: 2 }).map(byId),
    ),
    unknownKeys: optional(object("team", "tags")),
  })
  .map(({ places, edges, ...flow }) => ({
    ...flow,
    edges: edges.toSorted((a, b) => Number(a.target > b.target) - Number(a.target < b.target)),
    layout: Object.fromEntries(
      flow.nodes.slice(0, places.length).map((each, at) => [each.id, places[at]]),
    ),
  }));
