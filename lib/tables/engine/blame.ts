import { FlowError, messageOf, toFlowError } from "../../errors.ts";
import type { Relation } from "../relation.ts";
import { sql, toStatement } from "../sql/sql.ts";
import { explainFailure } from "./explain-failure.ts";
import type { JobSite } from "./job-site.ts";
import { partsOf } from "./relation-parts.ts";
import { staged } from "./staged.ts";

/** A fused query's failure, in the name of the node at fault where one can be found. */
export async function blame(relation: Relation, thrown: unknown, site: JobSite): Promise<unknown> {
  const message = messageOf(thrown);
  if (/^(Out of Memory|E[A-Z]+:)/.test(message)) return thrown;
  const parts = partsOf(relation);
  const file = parts.find((part) => part.kind === "file" && message.includes(part.source.file));
  if (file) return explainFailure(thrown, undefined, file.nodeId);

  // Only these hold their author's own SQL. Of several, it is the first that fails alone.
  const suspects = parts.filter(
    (part) => part.kind === "derived" && ["map", "sql"].includes(part.operation.op),
  );
  const database = await site.database();
  for (const suspect of suspects.slice(0, -1)) {
    try {
      const rows = await staged(suspect, database);
      await database.all(toStatement(sql`SELECT bit_xor(hash(COLUMNS(*))) FROM (${rows})`));
    } catch (own) {
      return explainFailure(own, undefined, suspect.nodeId);
    }
  }
  return explainFailure(thrown, undefined, suspects.at(-1)?.nodeId);
}

export function inNameOf<T>({ nodeId }: Relation, work: Promise<T>): Promise<T> {
  return work.catch((thrown) => {
    const { code, message } = toFlowError(thrown);
    throw new FlowError(code, message, { nodeId });
  });
}
