import type { ChangeGraph } from "../../review/review.ts";
import { count } from "../output.ts";
import { oneLine } from "./outline.ts";

// Mermaid draws at most 500 edges and 50,000 characters, and nobody reads nearly as many.
const MAX_NODES = 40;
const MAX_EDGES = 80;
const MAX_LABEL_LENGTH = 32;
const MAX_PORT_LENGTH = 16;

/** Each has a sign too, for a reader who cannot tell the colours apart. */
const LOOKS = {
  added: { sign: "+", fill: "#dafbe1", stroke: "#1a7f37" },
  removed: { sign: "−", fill: "#ffebe9", stroke: "#cf222e" },
  changed: { sign: "~", fill: "#fff8c5", stroke: "#9a6700" },
  affected: { sign: "~", fill: "#ddf4ff", stroke: "#0969da" },
};
const ARROWS = { added: "==>", removed: "-.->", changed: "-->", kept: "-->" };

/** All but letters, digits and plain gaps. Mermaid heeds `direction TB` even inside quotes. */
const SPECIAL = /(?<=direction) |(?<!\w)-|[^\p{L}\p{M}\p{N} -]/gu;
/** Even when escaped, `$$` opens a formula and `\n` breaks the line, unless the two are parted. */
const OPENS_PAIR = /[$\\]/g;

/** The graph as a fenced block, and what it leaves out. A flow's text is only ever a label. */
export function mermaidOf(graph: ChangeGraph): string[] {
  const shown = nearestToChanges(graph);
  if (shown.size === 0) return [];
  const nodes = [...graph.nodes.entries()].filter(([at]) => shown.has(at));
  const edges = graph.edges
    .filter(({ from, to }) => shown.has(from) && shown.has(to))
    .sort((a, b) => Number(!a.change) - Number(!b.change))
    .slice(0, MAX_EDGES);

  const lines = [
    ...nodes.map(([at, { label, type, change }]) => {
      const name = change ? `${LOOKS[change].sign} ${label}` : label;
      return `n${at}["${escaped(name, MAX_LABEL_LENGTH)}<br>${escaped(type, MAX_LABEL_LENGTH)}"]`;
    }),
    ...edges.map(({ from, to, label, change }) => {
      const text = escaped(label, MAX_PORT_LENGTH);
      return `n${from} ${ARROWS[change ?? "kept"]}${text && `|"${text}"|`} n${to}`;
    }),
    ...Object.entries(LOOKS).flatMap(([change, { fill, stroke }]) => {
      const members = nodes.flatMap(([at, node]) => (node.change === change ? `n${at}` : []));
      const links = edges.flatMap((edge, at) => (edge.change === change ? at : []));
      const style = `classDef ${change} fill:${fill},stroke:${stroke},color:#1f2328`;
      return [
        ...(members.length > 0 ? [style, `class ${members.join()} ${change}`] : []),
        ...(links.length > 0 ? [`linkStyle ${links.join()} stroke:${stroke}`] : []),
      ];
    }),
  ];
  const block = ["```mermaid", "flowchart LR", ...lines.map((line) => `  ${line}`), "```"];
  const rest = {
    nodes: graph.nodes.length - nodes.length,
    edges: graph.edges.length - edges.length,
  };
  const remark = `_The graph leaves out ${count(rest.nodes, "node")} and ${count(rest.edges, "edge")}._`;
  return [block.join("\n"), ...(rest.nodes + rest.edges > 0 ? [remark] : [])];
}

/** The places of the nodes that changed, then of their neighbours, then of the rest. */
function nearestToChanges({ nodes, edges }: ChangeGraph): Set<number> {
  const changed = new Set(nodes.flatMap(({ change }, at) => (change ? at : [])));
  const near = [
    ...edges.filter(({ change }) => change),
    ...edges.filter(({ from, to }) => changed.has(from) || changed.has(to)),
  ];
  const all = new Set([...changed, ...near.flatMap(({ from, to }) => [from, to]), ...nodes.keys()]);
  return new Set([...all].slice(0, MAX_NODES));
}

function escaped(text: string, length: number): string {
  const letters = [...oneLine(text).trim().toWellFormed()];
  const short = letters.length > length ? [...letters.slice(0, length - 1), "…"] : letters;
  const parted = short.join("").replace(OPENS_PAIR, "$&\u200b");
  return parted.replace(SPECIAL, (special) => `#${special.codePointAt(0)};`);
}
