import type { Attempt } from "../../runtime/attempt.ts";
import type { TableJob, TableResults, TableTask } from "../table-job.ts";

export async function askEngine<Task extends TableTask>(
  attempt: Attempt,
  job: TableJob<Task> & { task: Task },
): Promise<TableResults[Task]> {
  const { contract, signal, owner } = attempt;
  const engine = await owner.run.host.engine();
  const result = await engine.run(
    contract,
    { kind: "table", job: job as TableJob },
    {
      signal,
      onNews(news) {
        if (news.type !== "progress") return;
        attempt.progress = `${Math.floor(news.share * 100)}% of the query done.`;
      },
    },
  );
  attempt.progress = undefined;
  return result as unknown as TableResults[Task];
}
