import path from "node:path";
import { formatProblem, type Problem } from "../flow/problem.ts";
import type { CompiledCard } from "../node/card.ts";
import type { NodeDefinition } from "../node/define-node.ts";
import type { NodeTypes } from "../runtime/plan/plan-flow.ts";

/** A node whose file lacks nothing but packages. It can be drawn and set up, and no flow can run it. */
export interface UninstalledNode {
  definition: NodeDefinition;
  packages: string[];
}

/** The node types of a project: the built-in ones, and its own in their place or beside them. */
export class NodeSet implements NodeTypes {
  readonly definitions = new Map<string, NodeDefinition>();
  /** By node type. */
  readonly cards = new Map<string, CompiledCard>();
  readonly problems: Problem[];
  /** By type. */
  readonly uninstalled = new Map<string, UninstalledNode>();
  /** By a node's file: the project's files that went into it. */
  readonly sources = new Map<string, readonly string[]>();

  constructor(builtIn: NodeDefinition[], own: NodeDefinition[], problems: Problem[] = []) {
    this.problems = [...problems];
    for (const definition of [...builtIn, ...own]) {
      const { type, file } = definition;
      const rival = this.definitions.get(type)?.file;
      if (rival && file) {
        const message = `${rival} defines the type "${type}" too. Rename one of the two.`;
        this.problems.push({ severity: "error", file, message });
      } else {
        this.definitions.set(type, definition);
      }
    }
    // A broken copy of a built-in node must not quietly give way to the original.
    for (const [type, { file }] of this.definitions) {
      const isExecutor = (each: Problem) => !/\.[jt]sx$/.test(each.file);
      const isReplaced = this.problems.some(
        (each) => isExecutor(each) && namesType(each.file, type),
      );
      if (!file && isReplaced) this.definitions.delete(type);
    }
  }

  /** Gives a card to the node whose file or type has its name. False when there is none. */
  addCard(file: string, card: CompiledCard): boolean {
    const all = [...this.definitions.values()];
    const owner =
      all.find((each) => each.file !== undefined && stemOf(each.file) === stemOf(file)) ??
      all.find(({ type }) => namesType(file, type));
    if (owner) this.cards.set(owner.type, card);
    return owner !== undefined;
  }

  whyMissing(type: string): string | undefined {
    const { definition, packages } = this.uninstalled.get(type) ?? {};
    if (packages)
      return `${definition?.file} defines it. Run \`npm install ${packages.join(" ")}\`.`;
    const problem = this.problems.find(({ file }) => namesType(file, type));
    return problem && `Its file could not be read: ${formatProblem(problem)}`;
  }
}

/** `nodes/http-request.ts` names `httpRequest`. */
function namesType(file: string, type: string): boolean {
  const simplify = (name: string) => name.replace(/^module:|[^a-z\d]/gi, "").toLowerCase();
  return simplify(stemOf(file)) === simplify(type);
}

export function stemOf(file: string): string {
  const stem = path.posix.basename(file).replace(/(\.module)?\.\w+$/, "");
  return stem === "index" || stem === "package"
    ? path.posix.basename(path.posix.dirname(file))
    : stem;
}

/** Loaded late, since the built-in nodes import the package's own entry, as any node does. */
export async function builtInNodes() {
  return (await import("../generated/built-in-nodes.ts")).BUILT_IN_NODES;
}
