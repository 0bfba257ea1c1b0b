import { suggest } from "../data/near-miss.ts";
import { FlowError } from "../errors.ts";
import type { Tables } from "../tables/tables.ts";
import type { Attempt } from "./attempt.ts";

/** `ctx.tables`, which loads its work at first use. */
export function tablesFor(attempt: Attempt): Tables {
  const { frame, planned, scope } = attempt.owner;
  const work = () => import("../tables/run/step-tables.ts").then((m) => new m.StepTables(attempt));
  const own = <T>(shared: T): T =>
    planned.definition.immutable ? shared : structuredClone(shared);
  return {
    inputs: (port) =>
      planned.incoming
        .filter((edge) => (port === undefined ? !edge.setting : edge.targetPort === port))
        .map((edge) => own(frame.outputBy(edge)))
        .filter((output) => output !== undefined),
    ref(nodeId) {
      const output = scope.outputOf(nodeId);
      if (output !== undefined) return own(output);
      const ids = [...scope.nodeIds()];
      const reason = ids.includes(nodeId)
        ? "that node has not run. Draw an edge from it to this one."
        : `the flow has no such node.${suggest(nodeId, ids)}`;
      throw new FlowError("INVALID_INPUT", `There is no table for ref('${nodeId}'): ${reason}`);
    },
    emit(port, table) {
      if (!planned.ports.includes(port)) {
        const hint = suggest(port, planned.ports);
        throw new FlowError("NODE_FAILED", `The node has no handle "${port}".${hint}`);
      }
      attempt.emitted = { ...attempt.emitted, [port]: own(table) };
    },
    open: async (file, options = {}) => (await work()).open(file, options),
    derive: async (operation, inputs) => (await work()).derive(operation, inputs),
    build: async (batches, columns) => (await work()).build(batches, columns),
    rows: async (table, range = {}) => (await work()).rows(table, range),
    keep: async (table) => (await work()).keep(table),
    write: async (table, path, options = {}) => (await work()).write(table, path, options),
    async *batches(table, size) {
      yield* (await work()).batches(table, size);
    },
  };
}
