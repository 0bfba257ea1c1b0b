import { readFileSync } from "node:fs";
import path from "node:path";
import { stampOf } from "../data/file-stamp.ts";
import { listNodeFiles } from "./list-node-files.ts";
import { hashOf } from "./load-flow.ts";
import { builtInNodes, NodeSet, stemOf } from "./node-set.ts";
import { MODULE_FILE, readModuleFile } from "./read-module-file.ts";
import type { NodeFile } from "./read-node-file.ts";

interface Known extends NodeFile {
  /** The stamps of the file and of all that it imports, when it was read. */
  stamps: string;
}

/** Watches a project's node folders, by looking at them each time that it is asked. */
export class NodeFolders {
  readonly #root: string;
  #known = new Map<string, Known>();
  #nodes: NodeSet | undefined;
  #refreshing: Promise<NodeSet> | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  current(): Promise<NodeSet> {
    this.#refreshing ??= this.#refresh().finally(() => {
      this.#refreshing = undefined;
    });
    return this.#refreshing;
  }

  async #refresh(): Promise<NodeSet> {
    const files = listNodeFiles(this.#root);
    const stale = files.filter((file) => {
      const known = this.#known.get(file);
      return !known || known.stamps !== this.#stampsOf(known.sources);
    });
    if (this.#nodes && stale.length === 0 && files.length === this.#known.size) return this.#nodes;

    const builtIn = await builtInNodes();
    const unchanged = new Set(builtIn.map(({ hash }) => hash));
    // A file that could not be read may have been missing one of the others.
    const read = async (file: string): Promise<[string, Known]> => {
      const known = this.#known.get(file);
      const isCurrent = known && !known.problem && !stale.includes(file);
      return [file, isCurrent ? known : await this.#read(file, unchanged)];
    };
    this.#known = new Map(await Promise.all(files.map(read)));

    const found = [...this.#known.values()];
    this.#nodes = new NodeSet(
      builtIn.map(({ definition }) => definition),
      found.flatMap(({ definition }) => definition ?? []),
      found.flatMap(({ problem }) => problem ?? []),
    );
    this.#addCards(this.#nodes);
    for (const [file, { sources }] of this.#known) this.#nodes.sources.set(file, sources);
    for (const each of found.flatMap(({ uninstalled }) => uninstalled ?? [])) {
      const { type } = each.definition;
      if (!this.#nodes.definitions.has(type)) this.#nodes.uninstalled.set(type, each);
    }
    return this.#nodes;
  }

  #addCards(nodes: NodeSet): void {
    const imported = [...this.#known].flatMap(([file, { sources }]) => {
      return sources.filter((source) => source !== file);
    });
    for (const [file, { card }] of this.#known) {
      if (!card || nodes.addCard(file, card) || imported.includes(file)) continue;
      const message = `No node is named "${stemOf(file)}". Name a card after its node's file or type.`;
      nodes.problems.push({ severity: "warning", file, message });
    }
  }

  async #read(file: string, unchanged: Set<string>): Promise<Known> {
    const before = this.#stampsOf([file]);
    // An exact copy of a built-in node has nothing to change, so it is spared the compiler.
    if (unchanged.has(this.#hashOf(file))) return { sources: [file], stamps: before };

    const read = MODULE_FILE.test(file)
      ? readModuleFile(this.#root, file)
      : await (await import("./read-node-file.ts")).readNodeFile(this.#root, file);
    const changedMeanwhile = before !== this.#stampsOf([file]);
    return { ...read, stamps: changedMeanwhile ? "" : this.#stampsOf(read.sources) };
  }

  #hashOf(file: string): string {
    try {
      return hashOf(readFileSync(path.join(this.#root, file)));
    } catch {
      return "";
    }
  }

  #stampsOf(files: readonly string[]): string {
    return files.map((file) => stampOf(path.resolve(this.#root, file)) ?? "gone").join();
  }
}
