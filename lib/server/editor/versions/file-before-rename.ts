import { existsSync } from "node:fs";
import path from "node:path";
import type { LoadedFlow } from "../../../discovery/registry-interface.ts";
import { diffFlows } from "../../../flow/diff/diff-flows.ts";
import type { Flow } from "../../../flow/flow.ts";
import { parseFlow } from "../../../flow/parse-flow.ts";
import { listFiles, readBlobs } from "../../../git/read-objects.ts";
import type { Repository } from "../../../git/repository.ts";

/**
 * Git learns of a rename only once it is committed. Until then, a new file goes on from the deleted
 * flow that it is most like, if they have more than half of their nodes in common.
 */
export async function fileBeforeRename(
  repository: Repository,
  head: string,
  { flow }: LoadedFlow,
): Promise<string | undefined> {
  if (!flow) return undefined;
  const { top, prefix } = repository;
  const deleted = (await listFiles(repository, head))
    .filter(({ file }) => path.posix.dirname(file) === `${prefix}flows`)
    .filter(({ file }) => !existsSync(path.join(/* turbopackIgnore: true */ top, file)));
  const contents = await readBlobs(
    repository,
    deleted.map(({ blob }) => blob),
  );
  const candidates = deleted.map(({ file }, at) => {
    const earlier = parseFlow(contents[at] ?? "", flow.id).flow;
    return { file, likeness: earlier ? likenessOf(earlier, flow) : 0 };
  });
  const [best] = candidates.sort((a, b) => b.likeness - a.likeness);
  return best && best.likeness > 0.5 ? best.file : undefined;
}

/** A node that was changed counts as half. */
function likenessOf(earlier: Flow, flow: Flow): number {
  const { added, removed, changed } = diffFlows(earlier, flow).nodes;
  const shared = flow.nodes.length - added.length - changed.length / 2;
  return shared / Math.max(flow.nodes.length + removed.length, 1);
}
