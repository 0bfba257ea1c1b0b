import type { Json } from "../data/json.ts";
import type { Masker } from "../security/masker.ts";
import type { Verdict } from "./run/judge.ts";

/** A case has no real secret, but a file that it reads may. Masked before anything is cut short. */
export function maskVerdict({ faults, differences }: Verdict, masker: Masker): Verdict {
  const mask = (value: Json | undefined) => (value === undefined ? value : masker.json(value));
  return {
    faults: faults.map((fault) => masker.text(fault)),
    differences: differences.map(({ path, expected, got }) => ({
      path: path.map((key) => (typeof key === "string" ? masker.text(key) : key)),
      expected: mask(expected),
      got: mask(got),
    })),
  };
}
