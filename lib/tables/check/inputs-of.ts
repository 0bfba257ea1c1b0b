import { FlowError } from "../../errors.ts";
import { INPUT_PORT } from "../../node/ports.ts";
import type { Operation } from "../operation.ts";
import { sourcesOf } from "../sql/written/query.ts";
import { eitherOf, type Shape } from "./shape.ts";
import type { Visit } from "./visit.ts";

/** The tables that an operation would be given, in its order. */
export function inputsOf(visit: Visit, operation: Operation): Shape[] {
  const { input, arrivals } = visit;
  switch (operation.op) {
    case "concat":
      return arrivals.length > 0 ? arrivals.map(({ shape }) => shape) : [input];
    case "join":
      return sidesOf(visit);
    case "sql": {
      const readsInput = sourcesOf(operation.query).input !== "no";
      return [...operation.refs.map((id) => visit.shapeOf(id)), ...(readsInput ? [input] : [])];
    }
    default:
      return [input];
  }
}

/** Edges that name no handle fill the sides that are free, in their order. */
function sidesOf({ arrivals }: Visit): Shape[] {
  const at = (port: string) =>
    arrivals.filter((each) => each.port === port).map(({ shape }) => shape);
  const spare = at(INPUT_PORT);
  const sides = ["left", "right"].map((side) => {
    const shapes = at(side).length > 0 ? at(side) : spare.splice(0, 1);
    if (shapes.length > 0) return eitherOf(shapes);
    throw new FlowError(
      "INVALID_INPUT",
      `No table comes in by "${side}". Draw an edge to that handle.`,
    );
  });
  // Which of the edges a run takes then decides the sides.
  return spare.length > 0 ? [{}, {}] : sides;
}
