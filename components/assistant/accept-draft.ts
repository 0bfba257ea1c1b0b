import type { Flow } from "../../lib/flow/flow.ts";
import type { DraftRequest } from "../../lib/server/editor/assistant-protocol.ts";
import { replaceFlow } from "../commands/replace-flow.ts";
import { flowOf } from "../commands/session-steps.ts";
import { goToFlow, requireSaved } from "../flows/flow-commands.ts";
import type { Project } from "../state/project-store.ts";
import { placeDraft } from "./place-draft.ts";

type Base = NonNullable<DraftRequest["base"]>;

/** The flow's file as it is now, with every edit saved to it. */
export async function savedBase(project: Project, id: string): Promise<Base> {
  const { draft } = project.sessionOf(id);
  await requireSaved(project, ({ flowId }) => flowId === id);
  await draft.getState().refresh();
  const { view, version } = draft.getState();
  if (!view?.flow || version) throw new Error(`“${id}” cannot be edited as it is shown now.`);
  return { id, revision: view.revision };
}

export async function acceptChange(project: Project, base: Base, flow: Flow): Promise<void> {
  const { revision } = await savedBase(project, base.id);
  if (revision !== base.revision) {
    throw new Error("The flow has changed since this was drafted. Start over to draft it again.");
  }
  const session = project.sessionOf(base.id);
  await replaceFlow(session, placeDraft(flow, flowOf(session).layout));
  project.announce({ message: "Applied the change. Undo takes all of it back." });
}

export async function acceptNewFlow(project: Project, flow: Flow): Promise<void> {
  const { http } = project.api;
  await http.post(http.route("drafted-flows"), { flow: JSON.stringify(placeDraft(flow)) });
  goToFlow(project, flow.id);
  await project.refresh();
  project.announce({ message: `Added “${flow.name ?? flow.id}”.` });
}
