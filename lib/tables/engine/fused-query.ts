import { FlowError, messageOf } from "../../errors.ts";
import { openSource } from "../files/open-source.ts";
import type { Relation } from "../relation.ts";
import type { Sql } from "../sql/sql.ts";
import { WRONG_GUESS } from "../sql/steps/first-groups.ts";
import type { Column } from "../table.ts";
import type { RowRange } from "../tables.ts";
import { blame, inNameOf } from "./blame.ts";
import type { Database } from "./database.ts";
import type { JobSite } from "./job-site.ts";
import { mapParts } from "./relation-parts.ts";
import { revised } from "./revise-relation.ts";
import { staged } from "./staged.ts";

export interface FusedQuery {
  query: Sql;
  columns: Column[];
}

/**
 * Hands `work` the one query of a whole chain. Where that fails on something late in a file that its
 * start did not show, the file is looked at in full, and `work` is tried again.
 */
export async function runFused<Result>(
  relation: Relation,
  site: JobSite,
  work: (fused: FusedQuery, database: Database) => Promise<Result>,
  range?: RowRange,
): Promise<Result> {
  const [database, opened] = await Promise.all([site.database(), withOpenFiles(relation, site)]);
  const attempt = async (mayGuess: boolean) => {
    const query = await staged(opened, database, range, mayGuess);
    return work({ query, columns: opened.columns }, database);
  };
  try {
    return await attempt(true).catch((thrown) => {
      if (messageOf(thrown).includes(WRONG_GUESS)) return attempt(false);
      throw thrown;
    });
  } catch (thrown) {
    if (thrown instanceof FlowError) throw thrown;
    site.requireUnchanged();
    const next = await revised(relation, thrown, site);
    if (next) return runFused(next, site, work, range);
    throw await blame(opened, thrown, site);
  }
}

function withOpenFiles(relation: Relation, { scratch, signal }: JobSite): Promise<Relation> {
  return mapParts(relation, async (part) => {
    if (part.kind !== "file") return part;
    return { ...part, source: await inNameOf(part, openSource(part.source, scratch, signal)) };
  });
}
