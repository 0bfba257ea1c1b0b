import { INPUT_PORT, OUTPUT_PORT } from "../../../node/ports.ts";
import type { FlowEdge, Gap } from "../../flow.ts";
import { freeName } from "../../free-name.ts";
import type { Imported } from "../conversion.ts";
import { arrange } from "./arrange.ts";
import { type DraftEdge, DraftNode, link, type Step } from "./draft-node.ts";
import type { Fields } from "./fields.ts";
import { type Renamer, readGraph } from "./read-graph.ts";

/** Leaves room for a suffix within the 200 characters of a node's id. */
const LONGEST_STEM = 150;

/** A flow of another tool on its way to being ours. */
export class Draft {
  /** Those of the file, parents before children. */
  readonly nodes: readonly DraftNode[];
  readonly gaps: Gap[];
  readonly notes = new Set<string>();
  readonly id: string;
  readonly name: string | undefined;
  readonly #top: Fields;
  readonly #all: Map<string, DraftNode>;

  constructor(top: Fields, fallbackId: string, nested: { graph?: Fields; rename?: Renamer } = {}) {
    const { nodes, gaps } = readGraph(nested.graph ?? top, nested.rename);
    this.nodes = nodes;
    this.gaps = gaps;
    this.id = top.text("id") ?? fallbackId;
    this.name = top.text(top.spelling("name", "title"));
    this.#top = top;
    this.#all = new Map(nodes.map((node) => [node.id, node]));
  }

  /** A node that the original did not need, named after the one that it serves. */
  add(served: DraftNode, suffix: string, step: Step): DraftNode {
    const wanted = `${served.id.slice(0, LONGEST_STEM)}-${suffix}`;
    const added = new DraftNode(freeName(wanted, (id) => this.#all.has(id)));
    added.step = step;
    this.#all.set(added.id, added);
    return added;
  }

  /** Leads edges to `target` through a new node. Gives the one edge that takes their place. */
  before(target: DraftNode, suffix: string, step: Step, edges = target.incoming): DraftEdge {
    const source = this.add(target, suffix, step);
    const joint = { source, target };
    const place = target.incoming.findIndex((edge) => edges.includes(edge));
    target.incoming = target.incoming.filter((edge) => !edges.includes(edge));
    target.incoming.splice(Math.max(place, 0), 0, joint);
    source.incoming = edges.map((edge) => Object.assign(edge, { target: source }));
    source.outgoing = [joint];
    return joint;
  }

  /** Gives a node's children the output of a new node in place of its own. */
  after(source: DraftNode, suffix: string, step: Step): DraftNode {
    const target = this.add(source, suffix, step);
    target.outgoing = source.outgoing.map((edge) => Object.assign(edge, { source: target }));
    source.outgoing = [];
    link({ source, target });
    return target;
  }

  /** For tools in which a node's input is all of its parents' outputs in one object. */
  mergeParents(node: DraftNode): void {
    if (node.incoming.length > 1) this.before(node, "input", { type: "merge" });
  }

  finish(): Imported["flows"][number] {
    const all = [...this.#all.values()];
    const edges = all.flatMap(({ incoming }) => incoming.map(toEdge));
    const description = this.#top.text("description");
    this.#top.skip("version", "createdAt", "updatedAt");
    const gaps = [...this.#top.gaps(), ...this.gaps];
    const positions = all.flatMap(({ id, position }) => (position ? [[id, position]] : []));
    const flow = arrange({
      id: this.id,
      name: this.name,
      description,
      importGaps: gaps.length > 0 ? gaps : undefined,
      nodes: all.map((node) => node.toNode()),
      edges,
      layout: Object.fromEntries(positions),
    });
    const ofNodes = all.flatMap(({ id, notes }) =>
      notes.map((message) => ({ nodeId: id, message })),
    );
    return { flow, notes: [...Array.from(this.notes, (message) => ({ message })), ...ofNodes] };
  }
}

function toEdge(edge: DraftEdge): FlowEdge {
  const { source, target, from, to, written } = edge;
  function unread(node: DraftNode, handle: string | undefined, plain: string) {
    if (handle === undefined || handle === plain) return undefined;
    const message = `The handle "${handle}" has no counterpart here. Draw its edge again.`;
    if (node.step) node.gaps.push({ message, original: written });
    return handle;
  }
  return {
    source: source.id,
    sourceHandle: edge.sourceHandle ?? unread(source, from, OUTPUT_PORT),
    target: target.id,
    targetHandle: edge.targetHandle ?? unread(target, to, INPUT_PORT),
  };
}
