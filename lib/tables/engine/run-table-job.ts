import type { Json } from "../../data/json.ts";
import type { Workplace } from "../../engine-process/work/workplace.ts";
import { describeOperation } from "../sql/describe-operation.ts";
import type { TableJob, TableResults, TableTask } from "../table-job.ts";
import { explainFailure } from "./explain-failure.ts";
import { keepRows, listRows, writeRows } from "./give-rows.ts";
import { JobSite } from "./job-site.ts";
import { engineLimits } from "./limits.ts";
import { openFile } from "./open-file.ts";
import { Turns } from "./turns.ts";

const LOOKS_AT_ONCE = 4;

/** A look at a file or at a query's columns is quick, and does not wait behind long queries. */
const turns = { looks: new Turns(LOOKS_AT_ONCE), queries: undefined as Turns | undefined };

export function runTableJob(job: TableJob, place: Workplace): Promise<Json> {
  const limits = engineLimits();
  turns.queries ??= new Turns(limits.queriesAtOnce);
  return ("relation" in job ? turns.queries : turns.looks).take(place.signal, async () => {
    const site = new JobSite(job, place, limits);
    try {
      site.requireUnchanged();
      return (await perform(job, site)) as Json;
    } catch (thrown) {
      site.signal.throwIfAborted();
      throw explainFailure(thrown, limits);
    } finally {
      await site.close();
    }
  });
}

async function perform(job: TableJob, site: JobSite): Promise<TableResults[TableTask]> {
  switch (job.task) {
    case "open":
      return openFile(job, site);
    case "describe":
      return describeOperation(job.operation, job.inputs, await site.database());
    case "rows":
      return listRows(job, site);
    case "keep":
      return keepRows(job, site);
    case "write":
      return writeRows(job, site);
  }
}
