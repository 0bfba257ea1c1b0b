import { escapeHtml } from "../data/escape-html.ts";
import type { NodeDefinition } from "../node/define-node.ts";
import type { Category } from "../node/node-type.ts";

const CATEGORY_ICONS: Record<Category, string> = {
  input: "zap",
  processing: "cog",
  routing: "split",
  output: "log-out",
  validation: "shield-check",
  integration: "plug",
};

const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}/u;

const STROKE =
  'fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"';
const CENTRED = 'x="12" y="12" font-size="19" text-anchor="middle" dominant-baseline="central"';

/** A node's icon as an SVG document. One that names no emoji or Lucide icon gets its category's. */
export async function iconOf({ icon = "", category }: NodeDefinition): Promise<string> {
  // One emoji with its joiners and modifiers, and none of the text that a module may put around it.
  const characters = Array.from(new Intl.Segmenter().segment(icon), ({ segment }) => segment);
  const emoji = characters.find((each) => EMOJI.test(each));
  if (emoji) return svgOf(`<text ${CENTRED}>${escapeHtml(emoji)}</text>`);
  const { LUCIDE_SHAPES } = await import("../generated/icons.ts");
  const shapes = LUCIDE_SHAPES.get(icon) ?? LUCIDE_SHAPES.get(CATEGORY_ICONS[category]);
  return svgOf(`<g ${STROKE}>${shapes}</g>`);
}

function svgOf(content: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24">${content}</svg>`;
}
