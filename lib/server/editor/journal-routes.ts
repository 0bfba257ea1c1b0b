import { growth, lengthOf, linesOf } from "../../project/live-journal.ts";
import { StateError } from "../../project/state-error.ts";
import { countAfter, eventStream } from "../event-stream.ts";
import type { Call, Routes } from "./route.ts";

const LAST_LINE = /^\{[^{]*"type":"run\.(succeeded|failed|cancelled|waiting|paused)"/;

export const JOURNAL_ROUTES = {
  "runs/:id/events": { GET: streamRun },
  "runs/:id/growth": { GET: streamGrowth },
} satisfies Routes;

/** The journal so far and then each new line, until the run has ended or come to rest. */
async function streamRun({ project, request, url, id: runId }: Call): Promise<Response> {
  if ((await lengthOf(project, runId)) === 0) {
    const unknown = StateError.noSuchRun(runId);
    // An `EventSource` cannot read a refusal.
    if (request.headers.get("accept") !== "text/event-stream") throw unknown;
    return eventStream(({ send, close }) => {
      send(JSON.stringify(unknown.message), { event: "lost" });
      close();
    });
  }
  let next = countAfter(request.headers.get("last-event-id") ?? url.searchParams.get("after"));

  return eventStream(async ({ send, close, closed }) => {
    while (!closed.aborted) {
      const lines = await linesOf(project, runId);
      for (const line of lines.slice(next)) send(line, { id: next++ });
      if (LAST_LINE.test(lines.at(-1) ?? "")) break;
      await (project.activeRuns.get(runId)?.nextLine() ??
        growth(project, runId, lines.length, closed));
    }
    send("{}", { event: "end" });
    close();
  });
}

/** One message, once a run that is at rest has been moved on, by whichever process. */
async function streamGrowth({ project, url, id: runId }: Call): Promise<Response> {
  const known = countAfter(url.searchParams.get("after"));
  return eventStream(async ({ send, closed }) => {
    await growth(project, runId, known, closed);
    if (!closed.aborted) send("{}");
  });
}
