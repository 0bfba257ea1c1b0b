import { reach } from "../data/reach.ts";
import type { Snapshot } from "../discovery/fixed-registry.ts";
import type { NodeSet } from "../discovery/node-set.ts";
import type { NodeSources } from "../discovery/node-sources.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { subflowNodesOf } from "../flow/subflows.ts";

/** One of the two versions of a project that a review compares. */
export class Side {
  readonly flows: ReadonlyMap<string, LoadedFlow>;
  readonly nodes: NodeSet;
  readonly sources: NodeSources;

  /** Two sides that share their nodes need no `sources`. */
  constructor({ flows, nodes, sources = new Map() }: Snapshot & { sources?: NodeSources }) {
    this.flows = new Map(flows.map((loaded) => [loaded.id, loaded]));
    this.nodes = nodes;
    this.sources = sources;
  }

  /** The id, then those of the flows that it calls at any depth, be they broken or missing. */
  reachOf(id: string): string[] {
    const calledBy = (caller: string) =>
      subflowNodesOf(this.flows.get(caller)?.flow).map(({ child }) => child);
    return [...reach([id], calledBy)];
  }

  /** The node types in a flow and in those that it calls. */
  typesUsedBy(id: string): Set<string> {
    const nodes = this.reachOf(id).flatMap((each) => this.flows.get(each)?.flow?.nodes ?? []);
    return new Set(nodes.map(({ type }) => type));
  }
}

export interface Sides {
  before: Side;
  after: Side;
}
