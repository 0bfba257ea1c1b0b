import fc from "fast-check";
import { expect, test } from "vitest";
import { takeSide } from "../../lib/flow/merge/markers.ts";
import { writeFlow } from "../../lib/flow/write-flow.ts";
import { graph, set } from "../support/flows.ts";
import { anyFlow } from "./any-flow.ts";
import { canonical, faultsOf, merge, read } from "./merge-support.ts";

const numRuns = 20;
const anyFile = anyFlow.map(writeFlow);
const IDS = ["a", "b", "c", "d", "e"];

/** A valid graph: edges and templates follow an order of its own, so two such may make a cycle. */
const validFile = fc
  .tuple(fc.shuffledSubarray(IDS), fc.infiniteStream(fc.nat(3)))
  .map(([ids, dice]) => {
    const roll = () => dice.next().value;
    const nodes = ids.map((id, at) => [
      id,
      set(at > 0 && roll() === 0 ? `{{ nodes.${ids[0]} }}` : 1),
    ]);
    const edges = ids.flatMap((id, at) => ids.slice(0, at).map((from) => `${from} -> ${id}`));
    return canonical(
      graph(
        Object.fromEntries(nodes),
        edges.filter(() => roll() === 0),
      ),
    );
  });

test("merging with an unchanged side gives the other side", () => {
  fc.assert(
    fc.property(anyFile, anyFile, (base, changed) => {
      expect(merge(base, changed, base)).toMatchObject({ text: changed, conflicts: [] });
      expect(merge(base, base, changed)).toMatchObject({ text: changed, conflicts: [] });
    }),
    { numRuns },
  );
});

test("edits to different nodes merge cleanly, and to the same file either way round", () => {
  const edit = fc.record({
    by: fc.constantFrom("ours", "theirs"),
    label: fc.string(),
    value: fc.nat(),
  });
  fc.assert(
    fc.property(validFile, fc.array(edit, { maxLength: 5 }), (base, edits) => {
      const editedBy = (...sides) => {
        const flow = read(base);
        const nodes = flow.nodes.map((node, at) => {
          const { by, label, value } = edits[at] ?? {};
          return sides.includes(by) ? { ...node, label, data: { value } } : node;
        });
        return writeFlow({ ...flow, nodes });
      };
      const [ours, theirs] = [editedBy("ours"), editedBy("theirs")];
      const clean = { text: editedBy("ours", "theirs"), conflicts: [] };
      expect(merge(base, ours, theirs)).toMatchObject(clean);
      expect(merge(base, theirs, ours)).toMatchObject(clean);
    }),
    { numRuns },
  );
});

test("two valid graphs give a valid one, whichever side of a conflict is picked", () => {
  fc.assert(
    fc.property(validFile, validFile, validFile, (base, ours, theirs) => {
      const merged = merge(base, ours, theirs);
      expect([merged.ours, merged.theirs].map(read).flatMap(faultsOf)).toEqual([]);
      expect(merged.conflicts.length > 0).toBe(merged.ours !== merged.theirs);
      expect(merge(base, theirs, ours)).toMatchObject({ ours: merged.theirs, theirs: merged.ours });
    }),
    { numRuns },
  );
});

test("each side of a conflict can be recovered, and a mixture is still JSON", () => {
  const logicOf = (file) =>
    writeFlow({ ...read(file), layout: {} }).replace(/"(position|size)": .*/g, "");
  const choices = fc.infiniteStream(fc.constantFrom("ours", "theirs"));
  fc.assert(
    fc.property(anyFile, anyFile, choices, (ours, theirs, sides) => {
      const merged = merge("", ours, theirs);
      expect([merged.ours, merged.theirs].map(logicOf)).toEqual([ours, theirs].map(logicOf));
      const pick = (hunk) => takeSide(hunk, sides.next().value);
      expect(JSON.parse(merged.text.replace(/^<{7}.*?^>{7} theirs/gms, pick))).toBeTypeOf("object");
    }),
    { numRuns },
  );
});

test("a setting that a side changed is in the file when that side is picked", () => {
  const value = fc.oneof(fc.nat(2), fc.array(fc.nat(2)), fc.constantFrom("a\nb", "b\nc"));
  const settings = fc.dictionary(fc.constantFrom("p", "q", "r"), value);
  const fileOf = (data) => ({ nodes: [{ id: "a", type: "later", data }] });
  fc.assert(
    fc.property(settings, settings, settings, (base, ours, theirs) => {
      const merged = merge(fileOf(base), fileOf(ours), fileOf(theirs));
      for (const [side, own, other] of [
        ["ours", ours, theirs],
        ["theirs", theirs, ours],
      ]) {
        const [{ data }] = read(merged[side]).nodes;
        for (const key of ["p", "q", "r"]) {
          const isChanged = JSON.stringify(own[key]) !== JSON.stringify(base[key]);
          expect(data[key]).toEqual(isChanged ? own[key] : other[key]);
        }
      }
    }),
    { numRuns },
  );
});
