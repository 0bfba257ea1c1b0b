import { useMemo } from "react";
import type { Json } from "../../lib/data/json.ts";
import { OUTPUT_PORT } from "../../lib/node/ports.ts";
import { hasColumns } from "../data/find-rows.ts";
import type { Suggestion } from "../inspector/fields/suggestions.ts";
import type { NodeScope } from "../inspector/templates/node-scope.ts";
import { useNodeScope } from "../inspector/templates/use-node-scope.ts";
import { isWholeHandle, typeNameOf } from "./read-handle.ts";

const SAMPLED_ROWS = 50;

/** The columns that a setting's `columnOf` stands for, or `undefined` for one that has none. */
export function useColumns(port: string | undefined): Suggestion[] | undefined {
  const scope = useNodeScope();
  return useMemo(
    () => (scope && port && !scope.hasNoColumns ? columnsAt(scope, port) : undefined),
    [scope, port],
  );
}

/** As the draft has them, or else as the sample data does: a run's table, or a list of objects. */
export function columnsAt(scope: NodeScope, port: string): Suggestion[] {
  const samples =
    port === OUTPUT_PORT
      ? [{ value: null, columns: scope.ownColumns }]
      : scope.inputs.filter((arrival) => arrival.port === port);
  const all = samples.flatMap(({ value, columns }) => {
    const known = columns ?? (isWholeHandle(value) ? value.columns : undefined);
    return known?.map((each) => ({ value: each.name, detail: typeNameOf(each) })) ?? keysOf(value);
  });
  return [...new Map(all.map((each) => [each.value, each])).values()];
}

function keysOf(list: Json): Suggestion[] {
  const rows = Array.isArray(list) ? list.slice(0, SAMPLED_ROWS).filter(hasColumns) : [];
  return [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const sample = rows.map((row) => row[name]).find((each) => each !== null && each !== undefined);
    return { value: name, detail: Array.isArray(sample) ? "array" : typeof (sample ?? "") };
  });
}
