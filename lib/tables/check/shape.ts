import { createHash } from "node:crypto";
import type { Operation } from "../operation.ts";
import type { Relation } from "../relation.ts";
import type { Column } from "../table.ts";
import type { PermittedFile } from "../table-job.ts";

/** What is known, before a run, of the table that a node gives. It may be nothing. */
export interface Shape {
  columns?: Column[];
  /** It is a JSON list, which a table node takes as a table. */
  isList?: boolean;
  recipe?: Recipe;
  /** Why it has no `recipe`, where a run would fare no better. */
  obstacle?: string;
}

/** How its rows can be had without a run. */
export interface Recipe {
  /** A `kept` part stands for the literal list of its node, and has no file yet. */
  relation: Relation;
  reads: PermittedFile[];
  /** Changes whenever the rows may. */
  stamp: string;
  partCount: number;
}

/** A table that is read twice counts twice, so a few dozen nodes could make billions of parts. */
const MAX_PARTS = 200;

export function stampFor(facts: unknown): string {
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex").slice(0, 32);
}

/** The shape of an operation's result. It has a recipe if all of its inputs do. */
export function derivedShape(
  made: { nodeId: string; operation: Operation; columns: Column[]; reads: PermittedFile[] },
  inputs: readonly Shape[],
): Shape {
  const { nodeId, operation, columns } = made;
  const recipes = inputs.flatMap(({ recipe }) => recipe ?? []);
  const partCount = recipes.reduce((sum, each) => sum + each.partCount, 1);
  if (recipes.length < inputs.length || partCount > MAX_PARTS) return withoutRows(columns, inputs);
  const relations = recipes.map(({ relation }) => relation);
  const recipe: Recipe = {
    relation: { kind: "derived", nodeId, operation, columns, inputs: relations },
    reads: [...new Set([...recipes.flatMap(({ reads }) => reads), ...made.reads])],
    stamp: stampFor([operation, made.reads, recipes.map(({ stamp }) => stamp)]),
    partCount,
  };
  return { columns, recipe };
}

export function withoutRows(columns: Column[] | undefined, inputs: readonly Shape[]): Shape {
  return { columns, obstacle: inputs.find(({ obstacle }) => obstacle)?.obstacle };
}

/** A node with several parents reads whichever ran, so only what they agree on is known. */
export function eitherOf(shapes: readonly Shape[]): Shape {
  const [first = {}, ...others] = shapes;
  if (others.length === 0) return first;
  const outline = ({ columns, isList }: Shape) => JSON.stringify([columns, isList]);
  const agree = others.every((other) => outline(other) === outline(first));
  return agree ? { columns: first.columns, isList: first.isList } : {};
}

/** The rows that a filter leaves out. */
export function negated(shape: Shape): Shape {
  const { recipe } = shape;
  if (recipe?.relation.kind !== "derived" || recipe.relation.operation.op !== "filter")
    return shape;
  const relation = {
    ...recipe.relation,
    operation: { ...recipe.relation.operation, negate: true },
  };
  return { ...shape, recipe: { ...recipe, relation, stamp: stampFor([recipe.stamp, "negated"]) } };
}
