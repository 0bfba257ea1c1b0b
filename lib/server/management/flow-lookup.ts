import type { LoadedFlow } from "../../discovery/registry-interface.ts";
import { FlowError } from "../../errors.ts";
import type { Flow } from "../../flow/flow.ts";
import { requireFlowId } from "../../project/flow-files.ts";
import type { Project } from "../../project/project.ts";
import { HttpError } from "../replies.ts";

/** Unlike `findFlow` it suggests no other flow, which the caller may not know of. */
export async function requireFlow({ registry }: Project, id: string): Promise<LoadedFlow> {
  requireFlowId(id);
  const loaded = await registry.flow(id);
  if (!loaded) throw new FlowError("FLOW_NOT_FOUND", `There is no flow "${id}".`);
  return loaded;
}

export function requireReadable(loaded: LoadedFlow): LoadedFlow & { flow: Flow } {
  const { id, file, flow } = loaded;
  if (flow) return { ...loaded, flow: { ...flow, id } };
  const message = `${file} cannot be read as a flow. \`nextviz check\` says why.`;
  throw new HttpError(422, "INVALID_FLOW", message);
}

export function etagOf({ revision }: LoadedFlow): string {
  return `"${revision}"`;
}
