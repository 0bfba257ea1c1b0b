import { isDeepStrictEqual } from "node:util";
import { FlowError } from "../../errors.ts";
import { describeFaults } from "../columns/describe-faults.ts";
import { reviseSource } from "../files/open-source.ts";
import type { Relation } from "../relation.ts";
import { describeOperation } from "../sql/describe-operation.ts";
import { inNameOf } from "./blame.ts";
import type { JobSite } from "./job-site.ts";
import { mapParts } from "./relation-parts.ts";

/**
 * The relation with what a failure has taught of its files, and with the columns that follow from
 * that. `undefined` when no file was the cause.
 */
export async function revised(
  relation: Relation,
  thrown: unknown,
  site: JobSite,
): Promise<Relation | undefined> {
  const causes: string[] = [];
  let isRevised = false;
  const result = await mapParts(relation, async (part) => {
    if (part.kind === "derived") return isRevised ? withNewColumns(part, causes, site) : part;
    if (part.kind !== "file") return part;
    const found = await inNameOf(part, reviseSource(part.source, thrown, site.signal));
    if (!found) return part;
    isRevised = true;
    for (const [at, column] of part.columns.entries()) {
      if (isDeepStrictEqual(column, found.columns[at])) continue;
      causes.push(`Far down ${part.source.name}, "${column.name}" has a value of another kind.`);
    }
    return { ...part, ...found };
  });
  return isRevised ? result : undefined;
}

async function withNewColumns(
  part: Extract<Relation, { kind: "derived" }>,
  causes: readonly string[],
  site: JobSite,
): Promise<Relation> {
  const { operation, inputs, nodeId } = part;
  const { columns, faults } = await describeOperation(operation, inputs, await site.database());
  if (faults.length === 0) return { ...part, columns };
  throw new FlowError("INVALID_INPUT", [describeFaults(faults), ...causes].join(" "), { nodeId });
}
