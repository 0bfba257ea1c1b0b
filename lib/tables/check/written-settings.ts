import { formatPath } from "../../data/format-path.ts";
import type { Json } from "../../data/json.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import { isHole, withBareRefs } from "../../runtime/templates/parse-template.ts";
import type { SqlText } from "../operation.ts";

/** A node's settings before a run, when some of them are still to come from a template or an edge. */
export class WrittenSettings {
  /** With their defaults. A template stands as its text, and a setting that is not valid so is left out. */
  readonly values: Record<string, unknown> = {};
  readonly #planned: PlannedNode;
  readonly #fed: string[];
  readonly #later: string[];

  constructor(planned: PlannedNode) {
    const { node, definition, settings, incoming } = planned;
    this.#planned = planned;
    this.#fed = incoming.flatMap(({ setting }) => setting ?? []);
    this.#later = [...this.#fed, ...settings.templates.map(({ setting }) => setting)];
    for (const [name, schema] of Object.entries(definition.settings.shape)) {
      const parsed = schema.safeParse(node.data[name]);
      if (parsed.data !== undefined) this.values[name] = parsed.data;
    }
  }

  get isLiteral(): boolean {
    return this.#later.length === 0;
  }

  get isFed(): boolean {
    return this.#fed.length > 0;
  }

  /** Whether a run will supply the setting at this path, some of it, or what it is a part of. */
  comesLater(setting: string): boolean {
    return this.#later.some((later) => isWithin(setting, later) || isWithin(later, setting));
  }

  /** Whether the whole of a setting is one template, where a list or an object would be. */
  isTemplate(setting: string): boolean {
    return this.#later.includes(setting);
  }

  /** With a null bound in the place of each template. */
  sqlAt(path: readonly string[], text: unknown): SqlText {
    const { template } = this.#planned.settings.templateOf(formatPath(path)) ?? {};
    if (!template)
      return typeof text === "string" ? [withBareRefs(text)] : [{ value: text as Json }];
    return template.map((part) => (isHole(part) ? { value: null, written: part.written } : part));
  }
}

function isWithin(setting: string, outer: string): boolean {
  return setting.startsWith(outer) && /^$|^[.[]/.test(setting.slice(outer.length));
}
