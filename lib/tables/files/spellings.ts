import type { DecimalMark, Field } from "./file-source.ts";

// How values are spelled in text. JavaScript judges a sample by these patterns and DuckDB holds
// every other row to them, so they keep to what both read alike.

/** No leading zero or plus, and few enough digits for a double: so codes and ids stay text. */
const WHOLE = "(?:0|[1-9][0-9]{0,14})";

export const PADDING = " \t\u00a0";
export const TRUE_WORDS = ["true", "yes", "1"];

/** `1,234` or `1.234`, which is one number or another by the decimal mark. */
export const TWO_WAYS = "[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}";

/** What may stand between thousands. */
export function groupMarks(mark: DecimalMark): string {
  return `${mark === "." ? "," : "."}' \u00a0\u202f\u2019`;
}

/** The pattern that a whole value must match. A stated type takes more than one that was found. */
export function spellingOf(
  type: "integer" | "number" | "boolean",
  { mark = ".", basis }: Omit<Field, "column"> = {},
): string {
  const isStated = basis === "stated";
  if (type === "boolean") return isStated ? "true|false|yes|no|1|0" : "true|false";
  if (type === "integer") return isStated ? "[-+]?[0-9]{1,18}" : `-?${WHOLE}`;
  const fraction = `[${mark}][0-9]{1,20}`;
  const forms = [
    `${isStated ? "[0-9]{1,99}" : WHOLE}(?:${fraction})?`,
    fraction,
    `[1-9][0-9]{0,2}(?:[${groupMarks(mark)}][0-9]{3}){1,4}(?:${fraction})?`,
    // A bare `1e5` is as likely a code.
    `[0-9](?:${fraction}e[-+]?|e[-+]${isStated ? "?" : ""})[0-2]?[0-9]{1,2}`,
  ];
  return `${isStated ? "[-+]" : "-"}?(?:${forms.join("|")})`;
}

export function matcherOf(spelling: string): RegExp {
  return new RegExp(`^[${PADDING}]*(?:${spelling})[${PADDING}]*$`, "i");
}
