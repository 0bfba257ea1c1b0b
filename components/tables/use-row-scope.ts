import { useMemo } from "react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { INPUT_PORT } from "../../lib/node/ports.ts";
import { isTable } from "../../lib/tables/table.ts";
import type { NodeScope } from "../inspector/templates/node-scope.ts";
import { useProject } from "../state/hooks.ts";
import { columnsAt } from "./use-columns.ts";
import { useNodePreview } from "./use-preview.ts";

/** A node that runs once a row has a row as its input. The first stands for them all. */
export function useRowScope({ id, type, data }: FlowNode, scope: NodeScope): NodeScope {
  const canRunPerRow = useProject((project) => project.nodeTypes.get(type)?.perRow !== undefined);
  const getsTable = scope.inputs.some(({ value, columns }) => columns || isTable(value));
  const { value: input } = scope.input;
  const isAuto = data.runs !== "once" && getsTable && !Array.isArray(input);
  const isPerRow = canRunPerRow && (data.runs === "per_row" || isAuto);
  const preview = useNodePreview(isPerRow && getsTable ? id : undefined);

  return useMemo(() => {
    if (!isPerRow) return canRunPerRow ? { ...scope, hasNoColumns: true } : scope;
    const [first] = Array.isArray(input) ? input : preview?.outcome === "rows" ? preview.rows : [];
    const shape = Object.fromEntries(
      columnsAt(scope, INPUT_PORT).map(({ value }) => [value, null]),
    );
    return { ...scope, input: { value: first ?? shape, isGuess: first === undefined } };
  }, [scope, input, canRunPerRow, isPerRow, preview]);
}
