import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { FileError } from "./data/decode-file.ts";
import { stampOf } from "./data/file-stamp.ts";
import { linkSubflows } from "./discovery/link-subflows.ts";
import { loadFlow } from "./discovery/load-flow.ts";
import { NodeFolders } from "./discovery/node-folders.ts";
import type { NodeSet } from "./discovery/node-set.ts";
import type { LoadedFlow, Registry } from "./discovery/registry-interface.ts";
import { messageOf } from "./errors.ts";
import { flowFileOf, isFlowId } from "./flow/flow-id.ts";
import { MAX_FLOW_BYTES, TOO_LARGE } from "./flow/parse-flow.ts";
import { inFile } from "./flow/problem.ts";
import { compare } from "./flow/write-flow.ts";

const FLOW_FILE = /^([^.].*?)(?<!\.test)\.json$/;

/** The flows and nodes in a project's folders, as they are on disk at each call. */
export function openRegistry(root: string): Registry {
  const folder = path.join(root, "flows");
  const nodeFolders = new NodeFolders(root);
  const known = new Map<string, { stamp: string; nodes: NodeSet; loaded: LoadedFlow }>();
  let listed: readonly LoadedFlow[] = [];

  function load(id: string, nodes: NodeSet): LoadedFlow | undefined {
    const stamp = stampOf(path.join(folder, `${id}.json`));
    const earlier = known.get(id);
    if (stamp === undefined) return void known.delete(id);
    if (earlier?.stamp === stamp && earlier.nodes === nodes) return earlier.loaded;
    const loaded = readFlow(folder, id, nodes);
    known.set(id, { stamp, nodes, loaded });
    return loaded;
  }

  function loadLinked(id: string, nodes: NodeSet, ids?: string[]): LoadedFlow | undefined {
    const loaded = load(id, nodes);
    const find = (child: string) => (isFlowId(child) ? load(child, nodes) : undefined);
    return loaded && linkSubflows(loaded, { find, ids: () => ids ?? listIds(folder) });
  }

  return {
    nodes: () => nodeFolders.current(),
    flow: async (id) => (isFlowId(id) ? loadLinked(id, await nodeFolders.current()) : undefined),
    async flows() {
      const nodes = await nodeFolders.current();
      const flows = listIds(folder).flatMap((id, _, ids) => loadLinked(id, nodes, ids) ?? []);
      const isSame = flows.length === listed.length && flows.every((f, at) => f === listed[at]);
      if (!isSame) listed = flows;
      return listed;
    },
  };
}

export function listIds(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .flatMap((name) => FLOW_FILE.exec(name)?.[1] ?? [])
    .sort(compare);
}

/** Where a flow's file really is. Throws a `FileError` for one that must not be read. */
export function realFlowFile(folder: string, id: string): string {
  const real = realpathSync(path.join(folder, `${id}.json`));
  if (!real.startsWith(realpathSync(folder) + path.sep)) {
    throw new FileError("It is a link to a file outside flows/. Copy the file here.");
  }
  if (statSync(real).size > MAX_FLOW_BYTES) throw new FileError(TOO_LARGE);
  return real;
}

/** A file that cannot be read is one broken flow, and stops no other. */
function readFlow(folder: string, id: string, nodes: NodeSet): LoadedFlow {
  const file = flowFileOf(id);
  try {
    return loadFlow(id, readFileSync(realFlowFile(folder, id)), nodes);
  } catch (thrown) {
    return { id, file, revision: "", problems: inFile(file, [{ message: messageOf(thrown) }]) };
  }
}
