import { expect, test } from "vitest";
import { chain, set } from "../support/flows.ts";
import { graph, importing } from "./importing.ts";

const tags = ["a", "b"].map((value) => ({ key: "tag", value }));

test.each([
  ['"spare" is left out', { ...chain({ a: set(1) }), modules: { spare: { code: "return 1;" } } }],
  [
    '"queryParams" has a name more than once',
    graph({ a: ["httpRequest", { url: "http://127.0.0.1/", queryParams: tags }] }),
  ],
  [
    "starts with the first entry",
    graph({ a: ["accumulator", { title: "A", variableName: "all", content: "a" }] }),
  ],
])("a note says: %s", async (words, file) => {
  const { report } = await importing(file);
  expect(report.flows).toMatchObject([
    { valid: true, notes: [{ message: expect.stringContaining(words) }] },
  ]);
});

test("a module's emptied list does not become its default", async () => {
  const parameters = [{ name: "tags", type: "json", default: ["all"] }];
  const { node } = await importing({
    ...graph({ a: ["pick", { config: { tags: [] } }] }),
    customModules: [{ name: "pick", parameters, code: "return 1;" }],
  });
  expect(node("a").data).toEqual({ tags: [] });
});

test("an unknown key in a Radhflow port is a gap", async () => {
  const pipeline = `nodes:
  a: { type: value.literal, value: 1, outputs: { output: { type: Value, unit: kg } } }`;
  const { gaps, report } = await importing(pipeline, {}, "main.yaml");
  expect(gaps).toEqual([expect.stringContaining('a: Its port "output": "unit" is not known')]);
  expect(report.flows[0].valid).toBe(false);
});
