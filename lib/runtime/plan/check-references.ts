import { suggest } from "../../data/near-miss.ts";
import { messageOf } from "../../errors.ts";
import type { Finding } from "../../flow/problem.ts";
import { refsIn } from "../../tables/sql/written/refs.ts";
import { tokensOf } from "../../tables/sql/written/tokens.ts";
import { type Hole, isHole } from "../templates/parse-template.ts";
import { encloses, type PlannedNode } from "./plan.ts";

/** Checks the `nodes.<id>` and `secrets.NAME` that templates mention, and a query's `ref('id')`. */
export function* checkReferences(
  byId: ReadonlyMap<string, PlannedNode>,
  ids: ReadonlySet<string>,
): Generator<Finding> {
  const isUpstream = upstreamTest();

  function* checkHole(hole: Hole, reader: PlannedNode): Generator<Finding> {
    if (hole.kind === "placeholder") return;
    const secrets = hole.reads.get("secrets");
    if (secrets?.whole && !secrets.declared) {
      yield { message: `${hole.written} must name its secret, as secrets.NAME.` };
    }
    const nodes = hole.reads.get("nodes");
    for (const id of nodes && !nodes.declared ? nodes.fields : []) {
      const source = byId.get(id);
      if (!ids.has(id)) {
        const dashed = [...ids].find((each) => hole.written.includes(`nodes.${each}`) && each > id);
        const advice = dashed ? ` Write nodes["${dashed}"].` : suggest(id, ids);
        yield { message: `${hole.written} names no node "${id}".${advice}` };
      } else if (source && !isInSight(source, reader)) {
        yield { message: whyOutOfSight(source) };
      } else if (source && source.region !== reader.body && !isUpstream(source, reader)) {
        const message = `No path of edges leads here from "${id}", so it may not have run yet.`;
        yield { severity: "warning", message };
      }
    }
  }

  function faultOfRef(id: string, reader: PlannedNode): string | undefined {
    const source = byId.get(id);
    if (!ids.has(id)) return `ref('${id}') names no node.${suggest(id, ids)}`;
    if (source && !isInSight(source, reader)) return whyOutOfSight(source);
    if (!source || isUpstream(source, reader)) return undefined;
    return `No path of edges leads here from "${id}", so ref('${id}') has no table. Draw an edge from it.`;
  }

  function faultsOfQuery(reader: PlannedNode): string[] {
    try {
      return refsInQuery(reader).flatMap((id) => faultOfRef(id, reader) ?? []);
    } catch (thrown) {
      return [messageOf(thrown)];
    }
  }

  for (const planned of [...byId.values()].sort((a, b) => a.index - b.index)) {
    for (const message of planned.definition.table === "sql" ? faultsOfQuery(planned) : []) {
      yield { nodeId: planned.node.id, setting: "query", message };
    }
    for (const { setting, template } of planned.settings.allTemplates) {
      for (const hole of template.filter(isHole)) {
        for (const finding of checkHole(hole, planned)) {
          yield { nodeId: planned.node.id, setting, ...finding };
        }
      }
    }
  }
}

function refsInQuery({ node, settings }: PlannedNode): string[] {
  const template = settings.templateOf("query")?.template ?? [String(node.data.query ?? "")];
  return refsIn(tokensOf(template.map((part) => (isHole(part) ? { value: null } : part))));
}

function whyOutOfSight({ node, region }: PlannedNode): string {
  const around = region.start?.node;
  const where =
    around?.type === "agent"
      ? `while "${around.id}" calls it. Read that agent's "calls".`
      : `inside the loop "${around?.id}". Read its loopEnd.`;
  return `"${node.id}" has a value only ${where}`;
}

/** A node sees its own region and those around it, and a loop's `while` sees its body. */
function isInSight({ region }: PlannedNode, reader: PlannedNode): boolean {
  return encloses(region, (reader.node.type === "loopStart" && reader.body) || reader.region);
}

/** Remembers who is known to be downstream of whom, so that a long chain is checked in linear time. */
function upstreamTest(): (source: PlannedNode, reader: PlannedNode) => boolean {
  const downstream = new Map<PlannedNode, Set<PlannedNode>>();
  return (source, reader) => {
    const known = downstream.get(source) ?? new Set([source]);
    downstream.set(source, known);
    const visited = new Set([reader]);
    for (const { incoming } of visited) {
      for (const { parent } of incoming) {
        if (known.has(parent)) {
          known.add(reader);
          return true;
        }
        if (parent.index > source.index) visited.add(parent);
      }
    }
    return false;
  };
}
