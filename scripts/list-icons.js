// The source of lib/generated/icons.ts: Lucide's icons as markup, so that a server needs no React to draw one.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { runInNewContext } from "node:vm";

/** @typedef {{ name: string, aliases?: string[], node: [string, Record<string, string>][] }} Icon */

export async function listIcons() {
  const bundle = createRequire(import.meta.url).resolve("lucide-react");
  // The data is lifted from the bundle's text, since rendering each component adds seconds to a build.
  const literals = (await readFile(bundle, "utf8")).match(
    /(?<=^const __iconData\S* = )\{.*?^\}/gms,
  );
  if (!literals) throw new Error(`${bundle} no longer holds its icons as __iconData.`);
  /** @type {Icon[]} */
  const icons = runInNewContext(`[${literals.join(",")}]`);
  const shapes = icons.flatMap(({ name, aliases = [], node }) =>
    [name, ...aliases].map((each) => [each, node.map(markupOf).join("")]),
  );
  const licence = await readFile(path.join(bundle, "../../../LICENSE"), "utf8");
  const json = JSON.stringify(JSON.stringify(shapes));
  return [
    `/*! Lucide\n${licence}*/`,
    `export const LUCIDE_SHAPES: ReadonlyMap<string, string> = new Map(JSON.parse(${json}));`,
  ];
}

/** @param {Icon["node"][number]} element */
function markupOf([tag, { key: _, ...attributes }]) {
  const written = Object.entries(attributes).map(([name, value]) => `${name}='${value}'`);
  return `<${tag} ${written.join(" ")}/>`;
}
