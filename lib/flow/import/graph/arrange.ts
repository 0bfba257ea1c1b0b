import type { Flow, Position } from "../../flow.ts";
import { sortGraph } from "../../sort-graph.ts";

const COLUMN = 260;
const ROW = 130;
/** The room that one of our cards needs. */
const CLEAR = { x: 220, y: 90 };
/** Other tools' cards are smaller, so a drawing may have to be spread out. */
const SCALES = [1, 1.5, 2];

/** Gives each node a position: the file's own where the cards fit there, and else a new one. */
export function arrange(flow: Flow): Flow {
  const drawings = SCALES.map((scale) => spreadOut(flow, scale));
  const fitting = drawings.find((each) => each.size === flow.nodes.length && isClear(each));
  return { ...flow, layout: Object.fromEntries(fitting ?? inColumns(flow)) };
}

/** A node with no position goes below a neighbour. */
function spreadOut({ layout, edges }: Flow, scale: number): Map<string, Position> {
  const placed = new Map<string, Position>();
  for (const [id, [x, y]] of Object.entries(layout)) placed.set(id, [x * scale, y * scale]);
  for (const { source, target } of edges) {
    const [known, other] = placed.has(source) ? [source, target] : [target, source];
    const [x, y] = placed.get(known) ?? [];
    if (x !== undefined && y !== undefined && !placed.has(other)) placed.set(other, [x, y + ROW]);
  }
  return placed;
}

function isClear(placed: Map<string, Position>): boolean {
  const positions = [...placed.values()];
  return positions.every(([x, y], at) =>
    positions.every(
      ([otherX, otherY], otherAt) =>
        at === otherAt || Math.abs(x - otherX) >= CLEAR.x || Math.abs(y - otherY) >= CLEAR.y,
    ),
  );
}

/** Each node stands one column after its furthest parent. */
function inColumns({ nodes, edges }: Flow): Map<string, Position> {
  const parents = new Map<string, string[]>(nodes.map(({ id }) => [id, []]));
  for (const { source, target } of edges) parents.get(target)?.push(source);
  const ids = [...parents.keys()];
  const placed = new Map<string, Position>();
  const heights = new Map<number, number>();
  for (const id of new Set([...sortGraph(ids, edges).order, ...ids])) {
    const lefts = (parents.get(id) ?? []).map((parent) => placed.get(parent)?.[0] ?? -COLUMN);
    const x = Math.max(-COLUMN, ...lefts) + COLUMN;
    const y = heights.get(x) ?? 0;
    heights.set(x, y + ROW);
    placed.set(id, [x, y]);
  }
  return placed;
}
