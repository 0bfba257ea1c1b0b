const STRING = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*/g;
/** What a wrapper may say without changing what its core node does. */
const HARMLESS = /^(pass|\.\.\.|""|(name|description|category|node_id)\s*(:\s*str\s*)?=\s*""|)$/;
/** A class can also be given code from outside its body. */
const PATCH = /^[\w.]+\.\w+\s*=|\bsetattr\s*\(/m;
const IMPORT = /^from\s+(\S+)\s+import\s*(\([^)]*\)|.*)/gm;

/** The class that a Python class only gives a new name to. The text is never run. */
export function wrappedClass(source: string, className: string): string | undefined {
  const code = source
    .replace(/\r\n?/g, "\n")
    .replace(STRING, (token) => (token.startsWith("#") ? "" : '""'));
  const classes = code.matchAll(
    /^(@.*\n)?class\s+(\w+)\s*\(\s*([\w.]+)\s*\)\s*:(.*(?:\n(?!\S).*)*)/gm,
  );
  const [, decorator, , base = "", body = ""] =
    [...classes].findLast(([, , name]) => name === className) ?? [];
  if (decorator || !body.split("\n").every((line) => HARMLESS.test(line.trim()))) return undefined;
  if (isOwnName(code, base.split(".")[0]) || PATCH.test(code)) return undefined;
  const imported = [...code.matchAll(/(\w+)\s+as\s+(\w+)/g)].find(([, , alias]) => alias === base);
  return imported?.[1] ?? (base.split(".").at(-1) || undefined);
}

/** Whether a name is of the workflow's own making, however much it looks like a core node's. */
function isOwnName(code: string, name = ""): boolean {
  const isDefined = new RegExp(`^(class\\s+${name}\\b|${name}\\s*=)`, "m").test(code);
  const sources = [...code.matchAll(IMPORT)].flatMap(([, source = "", names = ""]) =>
    names.split(/\W+/).includes(name) ? source : [],
  );
  if (sources.length === 0) return isDefined;
  return sources.some((source) => !/^(choola|core)\b/.test(source));
}
