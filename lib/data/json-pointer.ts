/** `["$defs", "a/b"]` as `/$defs/a~1b`. */
export function pointerTo(keys: readonly string[]): string {
  return keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}
