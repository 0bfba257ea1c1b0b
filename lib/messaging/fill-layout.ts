import { formatPath } from "../data/format-path.ts";
import { isRecord, type Json, type JsonObject } from "../data/json.ts";
import type { TextPart } from "../node/node-context.ts";
import { renderUrl } from "../runtime/templates/render-text.ts";
import type { PartsOf } from "./read-settings.ts";
import { compose, type Style } from "./text/compose.ts";

type Path = readonly (string | number)[];

/** What is special to a service in its blocks or embeds. */
export interface LayoutRules {
  /** For a field that is shown as text. */
  styleOf(holder: JsonObject, path: Path): Style | undefined;
  /** For an object whose `type` or fields were chosen by data: it without its pings and links. */
  disarm(object: JsonObject, path: Path): JsonObject;
}

const URL_FIELD = /(?:^|_)url$/;

/** Blocks or embeds with every value escaped, however deep it lies and however much is data. */
export function fillLayout(setting: string, list: Json[], partsOf: PartsOf, rules: LayoutRules) {
  const templateAt = (path: Path) => partsOf(formatPath(path));

  function fill(value: Json, path: Path, holder: JsonObject, isInData: boolean): Json {
    const parts = isInData ? [{ value }] : templateAt(path);
    const isData = parts?.some((part) => typeof part !== "string") ?? false;
    if (Array.isArray(value)) return value.map((each, at) => fill(each, [...path, at], {}, isData));
    if (isRecord(value)) return fillObject(value, path, isData);
    return parts && isData && value !== null ? fillField(value, parts, path, holder) : value;
  }

  function fillObject(given: JsonObject, path: Path, isData: boolean): JsonObject {
    const isChosenByData = isData || ("type" in given && templateAt([...path, "type"]));
    const object = isChosenByData ? rules.disarm(given, path) : given;
    // Fields that were made in disarming have no template of their own.
    const isInData = isData || object.type !== given.type;
    return Object.fromEntries(
      Object.entries(object).map(([key, each]) => [
        key,
        fill(each, [...path, key], object, isInData),
      ]),
    );
  }

  function fillField(value: Json, parts: TextPart[], path: Path, holder: JsonObject): Json {
    if (URL_FIELD.test(String(path.at(-1)))) return renderUrl(parts);
    const style = rules.styleOf(holder, path);
    return style ? compose(parts, style) : value;
  }

  return (fill(list, [setting], {}, false) as Json[]).filter((each) => isRecord(each));
}
