import { formatPath } from "../../data/format-path.ts";
import { isRecord, type Json, mapValues } from "../../data/json.ts";
import type { Difference, Path } from "../compare.ts";
import { matcherIn, typeOf } from "../matchers.ts";
import type { Expectation } from "../test-file.ts";

/**
 * Lets go of what came out differently when a run was repeated on the same flow, such as a time or
 * a random id. `varying` says where.
 */
export function loosen(expect: Expectation, differences: readonly Difference[]) {
  const varying = new Set<string>();
  let { output, error } = expect;
  for (const { path, expected, got } of differences) {
    const [part, ...inner] = path;
    if (part === "output" && output !== undefined) {
      // Where a field or an item came or went, it is what holds it that varies.
      const place = expected === undefined || got === undefined ? inner.slice(0, -1) : inner;
      const isSameType = place !== inner || typeOf(expected ?? null) === typeOf(got ?? null);
      output = withAny(output, place, isSameType);
      varying.add(formatPath([part, ...place]));
    } else if (formatPath(path) === "error.message" && typeof error === "object") {
      error = { ...error, message: undefined };
      varying.add("error.message");
    }
  }
  return { expect: { ...expect, output, error }, varying: [...varying] };
}

function withAny(value: Json, [key, ...rest]: Path, isSameType: boolean): Json {
  const matcher = matcherIn(value);
  if (matcher) return matcher.name === "$any" ? value : { $any: true };
  if (key === undefined) return { $any: isSameType ? typeOf(value) : true };
  const descend = (field: Json, at: string | number) =>
    at === key ? withAny(field, rest, isSameType) : field;
  if (Array.isArray(value)) return value.map(descend);
  return isRecord(value) ? mapValues(value, descend) : value;
}
