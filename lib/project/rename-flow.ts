import { hashOf } from "../discovery/load-flow.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { flowFileOf, testFileOf } from "../flow/flow-id.ts";
import { flowsNamedBy, withId, withReferencesRenamed } from "../flow/flow-references.ts";
import { isAmong } from "../flow/free-name.ts";
import { clashes, webhooksAtDefaultPath, withPathsStated } from "../flow/webhook-paths.ts";
import { writeFlow } from "../flow/write-flow.ts";
import { changeFiles, contentOf, type FileChange, moveOf } from "./change-files.ts";
import { inTurn, readableFlow, requireFlowId, webhooksOfAll } from "./flow-files.ts";
import { moveLinks } from "./flow-links.ts";
import { pinsFileOf } from "./pins.ts";
import type { Project } from "./project.ts";
import { StateError } from "./state-error.ts";

export interface Renaming {
  from: string;
  to: string;
  /** Keeps webhooks and forms where they are, by writing the old id as their `path`. */
  keepPaths: boolean;
}

/** Moves a flow, its tests, pins and share links to a new id, and has the flows that name it follow. */
export function renameFlowFile(project: Project, { from, to, keepPaths }: Renaming): Promise<void> {
  return inTurn(project, async () => {
    const { root, registry } = project;
    requireFlowId(to);
    const source = await readableFlow(project, from);
    const others = (await registry.flows()).filter(({ id }) => id !== from);
    const rival = others.find(({ id }) => isAmong([id], to));
    if (rival) throw new StateError("CONFLICT", `${rival.file} exists already. Choose another id.`);

    const renamed = withId(keepPaths ? withPathsStated(source.flow) : source.flow, to);
    if (webhooksAtDefaultPath(renamed).some((each) => clashes(each, webhooksOfAll(others)))) {
      const message = `Another flow answers at "${to}". Keep the address, or choose another id.`;
      throw new StateError("CONFLICT", message);
    }

    const changes: FileChange[] = [
      { file: flowFileOf(to), after: Buffer.from(writeFlow(renamed)) },
      { file: source.file, before: await contentAsLoaded(root, source) },
      ...(await moveOf(root, testFileOf(from), testFileOf(to))),
      ...(await moveOfPins(project, from, to)),
    ];
    for (const other of others) {
      if (!other.flow || !flowsNamedBy(other.flow).includes(from)) continue;
      const after = Buffer.from(writeFlow(withReferencesRenamed(other.flow, from, to)));
      changes.push({ file: other.file, before: await contentAsLoaded(root, other), after });
    }
    await changeFiles(root, changes);
    await moveLinks(project, from, to);
  });
}

/** A flow that was deleted by hand may have left pins under the new id, and they give way. */
async function moveOfPins(project: Project, from: string, to: string): Promise<FileChange[]> {
  const file = pinsFileOf(project, to);
  const before = await contentOf(project.root, file);
  const [arrival, ...removal] = await moveOf(project.root, pinsFileOf(project, from), file);
  return before || arrival ? [{ ...arrival, file, before }, ...removal] : [];
}

export async function contentAsLoaded(
  root: string,
  { file, revision }: LoadedFlow,
): Promise<Buffer> {
  const content = await contentOf(root, file);
  if (content && hashOf(content) === revision) return content;
  throw new StateError("CONFLICT", `${file} has just changed. Try again.`);
}
