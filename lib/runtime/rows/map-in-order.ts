/** How many results may wait for a slow one before them, for each piece of work at a time. */
const BACKLOG = 8;

/** Works on up to `concurrency` items at once, and gives the results in the order of the items. */
export async function* mapInOrder<Item, Result>(
  items: AsyncIterable<Item>,
  concurrency: number,
  work: (item: Item, index: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const running = new Set<Promise<Result>>();
  const unreported: Promise<Result>[] = [];
  let index = 0;
  for await (const item of items) {
    for (let [first] = unreported; first; [first] = unreported) {
      if (running.has(first) && unreported.length < concurrency * BACKLOG) break;
      unreported.shift();
      yield await first;
    }
    while (running.size >= concurrency) await Promise.race(running);

    const result = work(item, index++);
    unreported.push(result);
    running.add(result);
    // One that fails stays, so that the next race throws it.
    result.then(
      () => running.delete(result),
      () => {},
    );
  }
  yield* unreported;
}
