import { readFile } from "node:fs/promises";
import path from "node:path";
import { stampOf } from "../data/file-stamp.ts";
import { findFlow } from "../discovery/find-flow.ts";
import { linkSubflows, siblingsAmong } from "../discovery/link-subflows.ts";
import { loadFlow } from "../discovery/load-flow.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { FlowError } from "../errors.ts";
import type { Project } from "../project/project.ts";

const PIPELINE = /\.ya?ml$/i;

/** The flow that an argument names: by its id, or by the path of its file or of a YAML pipeline. */
export async function flowFromArgument(project: Project, given: string): Promise<LoadedFlow> {
  const { root, registry } = project;
  const byId = await registry.flow(given);
  if (byId) return byId;
  if (stampOf(given) === undefined) {
    if (!/\.json$|[/\\]/.test(given) && !PIPELINE.test(given)) return findFlow(registry, given);
    throw new FlowError("FLOW_NOT_FOUND", `There is no file ${given}.`);
  }
  const content = await readFile(given);
  const [nodes, flows] = [await registry.nodes(), await registry.flows()];
  const siblings = siblingsAmong(flows);
  if (PIPELINE.test(given)) {
    const { loadPipeline } = await import("./load-pipeline.ts");
    return loadPipeline(given, content, { root, nodes, siblings });
  }
  const id = path.basename(given).replace(/\.json$/, "");
  return linkSubflows(loadFlow(id, content, nodes, given), siblings);
}
