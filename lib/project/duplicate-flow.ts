import { testFileOf } from "../flow/flow-id.ts";
import { changeFiles, contentOf } from "./change-files.ts";
import { createFlowFile, inTurn, readableFlow } from "./flow-files.ts";
import { placeFlow } from "./place-flow.ts";
import type { Project } from "./project.ts";

/** Writes a copy of a flow and of its tests, and gives its id. */
export function duplicateFlowFile(project: Project, id: string): Promise<string> {
  return inTurn(project, async () => {
    const { flow } = await readableFlow(project, id);
    const wanted = { id: `${id}-copy`, name: flow.name && `${flow.name} copy` };
    const copy = placeFlow(flow, wanted, await project.registry.flows());
    const tests = await contentOf(project.root, testFileOf(id));
    // Tests that a deleted flow left under the new id are someone's work, and stay.
    const file = testFileOf(copy.id);
    const isFree = !(await contentOf(project.root, file));
    await createFlowFile(project, copy);
    if (tests && isFree) await changeFiles(project.root, [{ file, after: tests }]);
    return copy.id;
  });
}
