import { reach } from "../data/reach.ts";
import type { Flow, FlowEdge, FlowNode } from "../flow/flow.ts";
import { ERROR_PORT, OUTPUT_PORT } from "../node/ports.ts";

/** Which of a flow's nodes a run can get to, going by its edges alone. */
export class Paths {
  /** The nodes with no parent. */
  readonly roots: readonly FlowNode[];
  readonly #flow: Flow;
  readonly #edgesOut: ReadonlyMap<string, FlowEdge[]>;

  constructor(flow: Flow) {
    const targets = new Set(flow.edges.map(({ target }) => target));
    this.roots = flow.nodes.filter(({ id }) => !targets.has(id));
    this.#flow = flow;
    this.#edgesOut = new Map(flow.nodes.map(({ id }) => [id, []]));
    for (const edge of flow.edges) this.#edgesOut.get(edge.source)?.push(edge);
  }

  /** These nodes, and all that follow them. */
  from(ids: string[], isTaken: (edge: FlowEdge) => boolean = () => true): Set<string> {
    const edgesOut = (id: string) => this.#edgesOut.get(id) ?? [];
    return reach(ids, (id) => edgesOut(id).flatMap((edge) => (isTaken(edge) ? edge.target : [])));
  }

  /**
   * The nodes that cannot run unless this one has succeeded. A node waits for all of its parents but
   * needs only one, so another way to it counts where this one can be skipped or fail.
   */
  heldBy(id: string): Set<string> {
    const behind = this.from([id]);
    if (!this.#canBeMissed(id)) return behind;
    const around = this.from(
      this.roots.map((root) => root.id),
      ({ source, sourceHandle }) => source !== id || sourceHandle === ERROR_PORT,
    );
    return new Set([...behind].filter((each) => each === id || !around.has(each)));
  }

  #canBeMissed(id: string): boolean {
    const { nodes, edges } = this.#flow;
    const edgesInto = (node: string) => edges.filter(({ target }) => target === node);
    const above = reach([id], (each) => edgesInto(each).map(({ source }) => source));
    const mayStop = (node: FlowNode) => node.active === false || node.onError === "route";
    const isBranch = ({ sourceHandle = OUTPUT_PORT }: FlowEdge) => sourceHandle !== OUTPUT_PORT;
    return (
      this.roots.some((root) => !above.has(root.id)) ||
      nodes.some((node) => above.has(node.id) && mayStop(node)) ||
      edges.some((edge) => above.has(edge.target) && isBranch(edge))
    );
  }
}
