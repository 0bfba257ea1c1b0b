import { formatPath } from "../../../lib/data/format-path.ts";
import type { Json, JsonObject } from "../../../lib/data/json.ts";
import type { Problem } from "../../../lib/flow/problem.ts";

export type SettingPath = readonly (string | number)[];

/** The problems at or under a path, less those that the fields of its `children` show. */
export function problemsAt(
  problems: readonly Problem[],
  path: SettingPath,
  children: readonly (string | number)[] = [],
): Problem[] {
  return problems.filter(
    ({ setting = "" }) =>
      isWithin(setting, path) && !children.some((child) => isWithin(setting, [...path, child])),
  );
}

function isWithin(setting: string, path: SettingPath): boolean {
  const prefix = formatPath(path);
  return (
    prefix === "" ||
    setting === prefix ||
    setting.startsWith(`${prefix}.`) ||
    setting.startsWith(`${prefix}[`)
  );
}

/** A copy with one key set in its place, or removed if the value is `undefined`. */
export function withKey(object: JsonObject, key: string, value: Json | undefined): JsonObject {
  if (value !== undefined) return { ...object, [key]: value };
  return Object.fromEntries(Object.entries(object).filter(([other]) => other !== key));
}
