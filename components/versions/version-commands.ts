import type {
  Commit,
  Replaced,
  VersionComparison,
} from "../../lib/server/editor/version-protocol.ts";
import { savedBase } from "../assistant/accept-draft.ts";
import { replaceFlow } from "../commands/replace-flow.ts";
import { placeNodes } from "../edits/placement.ts";
import { addressOfFlow } from "../shell/address.ts";
import type { FlowSession } from "../state/flow-session.ts";
import type { Project } from "../state/project-store.ts";

export function toggleVersions({ flowId, versions, runs, showRun, select }: FlowSession): void {
  if (versions.getState().isOpen) {
    versions.getState().close();
    return;
  }
  // A run's values belong to the version that ran.
  if (runs.getState().runId !== undefined) history.pushState(null, "", addressOfFlow(flowId));
  showRun(undefined);
  select();
  versions.setState({ isOpen: true });
}

export function canRestore(shown: VersionComparison | undefined): boolean {
  return shown?.version.commit !== undefined && shown.version.flow !== undefined;
}

/** Makes a version the flow, as one edit. It throws where it has changed nothing. */
export async function restoreVersion(
  project: Project,
  session: FlowSession,
  { version: { flow, commit, fault }, file }: VersionComparison,
): Promise<void> {
  if (!flow || !commit) throw new Error(fault);
  if (!file.isReadable) return replaceUnreadable(project, session, commit, file.revision);
  const { flowId, draft, versions } = session;
  const { version: drawn, cover } = draft.getState();
  try {
    draft.getState().showVersion(undefined);
    if ((await savedBase(project, flowId)).revision !== file.revision) {
      throw new Error(
        "The flow has changed since this was shown. Check it again before restoring.",
      );
    }
  } catch (thrown) {
    if (drawn) cover(drawn);
    await versions.getState().reload();
    throw thrown;
  }
  versions.getState().close();
  await replaceFlow(session, placeNodes(flow));
  project.announce({
    message: `Restored ${commit.shortHash}. Nothing is committed, and Undo takes it back.`,
  });
}

/** There is no draft to edit, so the server writes the file. */
async function replaceUnreadable(
  project: Project,
  { flowId, draft, versions }: FlowSession,
  { hash, shortHash }: Commit,
  revision: string,
): Promise<void> {
  const { http } = project.api;
  const query = new URLSearchParams({ commit: hash, revision });
  const route = `${http.route("flows", flowId, "version")}?${query}`;
  const { copy } = await http.post<Replaced>(route, {});
  versions.getState().close();
  await draft.getState().refresh();
  project.announce({ message: `Restored ${shortHash}. What the file held is in ${copy}.` });
}
