import { randomUUID } from "node:crypto";
import { findFlow } from "../discovery/find-flow.ts";
import { FlowError } from "../errors.ts";
import { flowFileOf, isFlowId, testFileOf } from "../flow/flow-id.ts";
import { makeDataFolder } from "../store/data-folder.ts";
import { changeFiles, moveOf } from "./change-files.ts";
import { isReceipt, keptCopyOf, pruneDeleted } from "./deleted-files.ts";
import { inTurn, requireFlowId } from "./flow-files.ts";
import { dropLinks } from "./flow-links.ts";
import { pinsFileOf } from "./pins.ts";
import type { Project } from "./project.ts";

/** What it takes to bring a deleted flow back. */
export interface Deletion {
  flowId: string;
  receipt: string;
}

/** Moves a flow, its tests and its pins to `.nextviz/deleted/`. Its share links end for good. */
export function deleteFlowFile(project: Project, flowId: string): Promise<Deletion> {
  return inTurn(project, async () => {
    await findFlow(project.registry, flowId);
    makeDataFolder(project.dataFolder);
    const deletion = { flowId, receipt: randomUUID() };
    const moves = placesOf(project, deletion).map(({ file, kept }) =>
      moveOf(project.root, file, kept),
    );
    await changeFiles(project.root, (await Promise.all(moves)).flat());
    await dropLinks(project, flowId);
    await pruneDeleted(project);
    return deletion;
  });
}

/** Puts the files back byte for byte, and never over ones that have taken their place. */
export function restoreFlowFile(project: Project, deletion: Deletion): Promise<void> {
  return inTurn(project, async () => {
    requireFlowId(deletion.flowId);
    const places = isReceipt(deletion.receipt) ? placesOf(project, deletion) : [];
    const moves = places.map(({ file, kept }) => moveOf(project.root, kept, file));
    const changes = (await Promise.all(moves)).flat();
    if (changes.length === 0) {
      throw new FlowError("FLOW_NOT_FOUND", `No deleted copy of "${deletion.flowId}" is kept.`);
    }
    await changeFiles(project.root, changes);
    await dropLinks(project, deletion.flowId);
  });
}

function placesOf(project: Project, { flowId, receipt }: Deletion) {
  const files = [flowFileOf(flowId), testFileOf(flowId)];
  // A file whose name is no id can be deleted, but cannot have had pins.
  if (isFlowId(flowId)) files.push(pinsFileOf(project, flowId));
  return files.map((file) => ({ file, kept: keptCopyOf(project, file, receipt) }));
}
