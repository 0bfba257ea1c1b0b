import type { z } from "zod";
import { formatPath } from "../../data/format-path.ts";
import { isRecord, type Json, type JsonObject, setField } from "../../data/json.ts";
import { FlowError, messageOf } from "../../errors.ts";
import type { Finding } from "../../flow/problem.ts";
import type { TextPart } from "../../node/node-context.ts";
import type { SettingMeta } from "../../node/node-type.ts";
import { metaOfSetting } from "../../node/settings.ts";
import type { HoleValues } from "./evaluate-holes.ts";
import { type Hole, isHole, parseTemplate, type Template, withBareRefs } from "./parse-template.ts";
import { renderText, renderUrl } from "./render-text.ts";

const TAKES_PLACEHOLDERS = new Set(["content", "prompt", "expression"]);

type Path = (string | number)[];
type Fill = (values: HoleValues) => Json | undefined;

/** A text with at least one hole. Its holes are those from `firstHole` on. */
export interface PlacedTemplate {
  path: Path;
  /** The path as text. */
  setting: string;
  template: Template;
  firstHole: number;
}

/** A node's settings with their templates parsed, ready to be filled in on every run. */
export class CompiledSettings {
  readonly holes: Hole[] = [];
  readonly templates: PlacedTemplate[] = [];
  readonly findings: Finding[] = [];
  /** The settings that are evaluated apart from the rest, by name. */
  readonly deferred = new Map<string, CompiledSettings>();
  readonly fill: (values: HoleValues) => JsonObject;

  constructor(data: JsonObject, schema?: z.ZodObject) {
    const fills = Object.entries(data).map(([name, value]): [string, Fill] => {
      const { template: mode } = metaOfSetting(schema, name);
      if (mode === "deferred") {
        const apart = new CompiledSettings({ [name]: value });
        this.deferred.set(name, apart);
        this.findings.push(...apart.findings);
      }
      const isAsWritten = mode === "none" || mode === "deferred";
      return [name, isAsWritten ? () => value : this.#compile(value, [name], mode)];
    });
    this.fill = fillObject(fills);
  }

  /** With those of the deferred settings. */
  get allTemplates(): PlacedTemplate[] {
    return [this, ...this.deferred.values()].flatMap(({ templates }) => templates);
  }

  /** The template at a path such as `body` or `headers.accept`. */
  templateOf(setting: string): PlacedTemplate | undefined {
    return this.templates.find((each) => each.setting === setting);
  }

  sourceOf(setting: string): string | undefined {
    const { template } = this.templateOf(setting) ?? {};
    return template?.map((part) => (isHole(part) ? part.written : part)).join("");
  }

  #compile(value: Json, path: Path, mode: SettingMeta["template"]): Fill {
    const holesBefore = this.holes.length;
    let fill: Fill | undefined;
    if (typeof value === "string") {
      fill = this.#compileText(value, path, mode);
    } else if (Array.isArray(value)) {
      const fills = value.map((each, at) => this.#compile(each, [...path, at], mode));
      fill = (values) => fills.map((each) => each(values) ?? null);
    } else if (isRecord(value)) {
      const entries = Object.entries(value);
      fill = fillObject(entries.map(([k, each]) => [k, this.#compile(each, [...path, k], mode)]));
    }
    return fill && this.holes.length > holesBefore ? fill : () => value;
  }

  #compileText(text: string, path: Path, mode: SettingMeta["template"]): Fill | undefined {
    let template: Template;
    try {
      template = parseTemplate(
        mode === "sql" ? withBareRefs(text) : text,
        mode === "placeholders" || TAKES_PLACEHOLDERS.has(String(path[0])),
      );
    } catch (thrown) {
      this.findings.push({ setting: formatPath(path), message: messageOf(thrown) });
      return undefined;
    }
    if (!template.some(isHole)) return undefined;

    const placed = { path, setting: formatPath(path), template, firstHole: this.holes.length };
    this.templates.push(placed);
    this.holes.push(...template.filter(isHole));

    const render = mode === "url" ? renderUrl : renderText;
    const fill: Fill = isOneExpression(template)
      ? (values) => values[placed.firstHole]
      : (values) => render(partsOf(placed, values));
    // Wrapped, so that a value that happens to read like a path is not followed as one.
    const isField = mode === "conditions" && path.at(-1) === "field" && !path.includes("value");
    return isField ? (values) => ({ value: fill(values) ?? null }) : fill;
  }
}

export function isOneExpression([first, ...rest]: Template): boolean {
  return rest.length === 0 && typeof first === "object" && first.kind !== "placeholder";
}

export function partsOf({ template, firstHole }: PlacedTemplate, values: HoleValues): TextPart[] {
  let next = firstHole;
  return template.map((part) => {
    if (!isHole(part)) return part;
    const value = values[next++];
    if (value !== undefined) return { value, written: part.written };
    if (part.kind === "placeholder") return part.written;
    throw new FlowError(
      "TEMPLATE_ERROR",
      `${part.written} has no value. Check the name, or give a default with ??.`,
    );
  });
}

function fillObject(fills: [string, Fill][]): (values: HoleValues) => JsonObject {
  return (values) => {
    const object: JsonObject = {};
    for (const [key, fill] of fills) {
      const value = fill(values);
      if (value !== undefined) setField(object, key, value);
    }
    return object;
  };
}
