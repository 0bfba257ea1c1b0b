import type { Draft } from "../graph/draft.ts";
import type { DraftEdge, DraftNode, Step } from "../graph/draft-node.ts";
import { hole, type Piece, pathFrom, writeTemplate } from "../graph/write-template.ts";

const PLACEHOLDER = /\$\{([^{}]+)\}/;
const JOINED = hole('inputs.filter((text) => text !== null).join("\\n")').written;

export const textStep = (content: string): Step => ({ type: "text", data: { content } });

/** In NebulaFlow every output is text. This adds the nodes that keep it so. */
export class TextGraph {
  readonly draft: Draft;
  /** By node, the starts of the loops around it, the innermost last. An end is in its own loop. */
  readonly #loops = new Map<DraftNode, DraftNode[]>();
  readonly #names: Set<unknown>;
  /** By condition, the command whose exit code it tests. */
  readonly testedCommands = new Map<DraftNode, DraftNode>();

  constructor(draft: Draft) {
    this.draft = draft;
    this.#names = new Set(
      draft.nodes.flatMap(({ data: { json } }) => [json.variableName, json.loopVariable]),
    );
    for (const node of draft.nodes) {
      const stacks = node.incoming.map(({ source }) => this.#loopsAfter(source));
      const deepest = stacks.reduce((a, b) => (b.length > a.length ? b : a), []);
      this.#loops.set(node, deepest);
    }
  }

  loopAround(node: DraftNode): DraftNode | undefined {
    return this.#loops.get(node)?.at(-1);
  }

  /** Whether a node reads a loop's counter from where `index` is another loop's, or none. */
  isReadFromAfar(counter: string): boolean {
    const isAfar = (node: DraftNode) => this.loopAround(node)?.data.json.loopVariable !== counter;
    const reads = ({ data }: DraftNode) => JSON.stringify(data.json).includes(`\${${counter}}`);
    return this.draft.nodes.some((node) => isAfar(node) && reads(node));
  }

  /** A text of the node's, for a setting that takes `${1}`. */
  translate(node: DraftNode, text = ""): string {
    const pieces = text.split(PLACEHOLDER);
    return writeTemplate(pieces.map((each, at) => (at % 2 ? this.#placeholder(node, each) : each)));
  }

  /** A condition passes its input on here, where NebulaFlow's gave its verdict or the command's text. */
  exposeParents(node: DraftNode): void {
    for (const edge of [...node.incoming]) {
      if (edge.source.step?.type !== "ifElse") continue;
      const command = this.testedCommands.get(edge.source);
      const output = command && pathFrom("nodes", [command.id, "output"]);
      const content = output
        ? hole(`${output}.replace(/\\r?\\n$/, "")`).written
        : edge.sourceHandle;
      this.draft.before(node, "branch", textStep(content ?? ""), [edge]);
    }
  }

  /** Makes each parent's output text, for a node that passes it on. */
  parentsAsText(node: DraftNode): DraftEdge[] {
    this.exposeParents(node);
    for (const edge of [...node.incoming]) {
      const { step, options } = edge.source;
      const isObject = (step?.type === "shell" || step?.type === "llm") && !options.bypass;
      if (isObject) this.draft.before(node, "text", textStep("${1}"), [edge]);
    }
    return node.incoming;
  }

  /** Makes the input the text of the first `count` parents, a line each. */
  joinParents(node: DraftNode, count = node.incoming.length): void {
    const edges = this.parentsAsText(node).slice(0, count);
    if (edges.length > 1) this.draft.before(node, "input", textStep(JOINED), edges);
  }

  #placeholder(node: DraftNode, name: string): Piece {
    const written = `\${${name}}`;
    if (/^\d+$/.test(name)) {
      const parent = node.incoming[Number(name) - 1]?.source;
      // With no parent of its own, a loop passes on the payload here, and nothing there.
      const isBareLoop = parent?.step?.type === "loopStart" && parent.incoming.length === 0;
      if (!parent || isBareLoop) return "";
      this.exposeParents(node);
      return { written };
    }
    if (this.loopAround(node)?.data.json.loopVariable === name) return hole("index");
    if (/^\w+$/.test(name) || !this.#names.has(name)) return written;
    return hole(`${pathFrom("vars", [name])} ?? ${JSON.stringify(written)}`);
  }

  #loopsAfter(node: DraftNode): DraftNode[] {
    const around = this.#loops.get(node) ?? [];
    if (node.foreignType === "loop-start") return [...around, node];
    return node.foreignType === "loop-end" ? around.slice(0, -1) : around;
  }
}
