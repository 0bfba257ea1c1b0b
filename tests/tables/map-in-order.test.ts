import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { mapInOrder } from "../../lib/runtime/rows/map-in-order.ts";

async function* upTo(count) {
  for (let at = 0; at < count; at++) yield at;
}

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

test("a slow item holds up no more than a backlog of results", async () => {
  let release = (_result) => {};
  const slow = new Promise((resolve) => (release = resolve));
  let started = 0;
  const results = all(mapInOrder(upTo(1000), 2, async (n) => (started++ === 0 ? slow : n)));
  await nextTurn();
  expect(started).toBe(16);
  release(0);
  expect(await results).toEqual([...Array(1000).keys()]);
});

test("a failure is thrown while an earlier item is still at work", async () => {
  const work = (n) => (n === 0 ? new Promise(() => {}) : Promise.reject(new Error(`item ${n}`)));
  await expect(all(mapInOrder(upTo(10), 2, work))).rejects.toThrow("item 1");
});
