import { isRecord, type Json } from "../../data/json.ts";
import type { Run } from "../../runtime/run.ts";
import type { Difference, Path } from "../compare.ts";

/**
 * The places in an output that hold the run's own date, or its time in seconds, and did not come
 * from `given`. A repeat finds them unchanged for now, and tomorrow would not.
 */
export function clockReadings(output: Json, run: Run, given: string): Difference[] {
  const { startedAt, finishedAt = startedAt } = run;
  const days = [startedAt, finishedAt].map((time) => time.slice(0, 10));
  const [from, to] = [Date.parse(startedAt) / 1000 - 1, Date.parse(finishedAt) / 1000 + 1];
  const isNow = (value: Json) =>
    typeof value === "number"
      ? value >= from && value <= to
      : typeof value === "string" && days.some((day) => value.includes(day));

  function within(value: Json, path: Path): Difference[] {
    if (Array.isArray(value)) return value.flatMap((item, at) => within(item, [...path, at]));
    if (isRecord(value)) {
      return Object.entries(value).flatMap(([key, field]) => within(field, [...path, key]));
    }
    const isReading = isNow(value) && !given.includes(JSON.stringify(value));
    return isReading ? [{ path, expected: value, got: value }] : [];
  }
  return within(output, ["output"]);
}
