import { useCallback } from "react";
import { isFinished } from "../../lib/runtime/run.ts";
import type { TablePreview } from "../../lib/server/editor/table-protocol.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { useProject, useRuns, useSession, useWorkbench } from "../state/hooks.ts";

export function useRunPreview(runId: string, table: string): TablePreview | undefined {
  const http = useProject((project) => project.api.http);
  return usePreview(`${http.route("runs", runId, "rows")}?${new URLSearchParams({ table })}`);
}

/** Of a node of the open flow, as it was last saved. */
export function useNodePreview(node: string | undefined, port = ""): TablePreview | undefined {
  const { flowId } = useSession();
  const http = useProject((project) => project.api.http);
  const stamp = useWorkbench(
    ({ tables }) => tables?.stamps.find((each) => each.nodeId === node)?.stamp,
  );
  const endedRunId = useEndedRunId();
  const url =
    node &&
    stamp &&
    `${http.route("flows", flowId, "rows")}?${new URLSearchParams({ node, port })}`;
  return usePreview(url, `${stamp} ${endedRunId}`);
}

export function useEndedRunId(): string | undefined {
  return useRuns(({ run }) => (run && isFinished(run.status) ? run.runId : undefined));
}

/** Asks again when `version` changes. A request that is no longer wanted is dropped, which stops its query. */
function usePreview(url: string | undefined, version?: string): TablePreview | undefined {
  const http = useProject((project) => project.api.http);
  const load = useCallback(
    async (signal: AbortSignal) =>
      url ? { url, preview: await http.get<TablePreview>(url, signal) } : undefined,
    [http, url, version],
  );
  const { value, error } = useLoaded(load);
  if (error !== undefined) return { outcome: "failed", message: error };
  return value && value.url === url ? value.preview : undefined;
}
