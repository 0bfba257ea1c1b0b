import { formatPath } from "../data/format-path.ts";
import { isRecord } from "../data/json.ts";
import type { Flow } from "../flow/flow.ts";
import type { Finding } from "../flow/problem.ts";
import { MASK } from "./masker.ts";
import { TOKEN_SHAPES } from "./token-shapes.ts";

export interface KnownSecret {
  name: string;
  value: string;
}

type Path = (string | number)[];

/** Where a flow spells a secret out, and what to write there instead. No finding repeats a value. */
export function findLiteralSecrets(flow: Flow, known: readonly KnownSecret[]): Finding[] {
  const { name, description, contract, nodes, stickyNotes, importGaps, unknownKeys } = flow;
  const details = { name, description, contract, stickyNotes, importGaps, ...unknownKeys };
  return [
    ...findSecretsAnywhere(details, known),
    ...nodes.flatMap(({ id, data, label, importGaps, unknownKeys }) => {
      const inSettings = scan(data, known).map(({ place, what, name, isSet }) => {
        const keep = isSet ? "" : `, and keep the value with \`nextviz secrets set ${name}\``;
        return { setting: place, message: `It holds ${what}. ${adviceFor(place, name)}${keep}.` };
      });
      const nodeId = secretIn(id, known) ? MASK : id;
      const beside = { label, importGaps, ...unknownKeys };
      const findings = [...inSettings, ...findSecretsAnywhere(beside, known)];
      return findings.map((finding) => ({ ...finding, nodeId }));
    }),
  ];
}

/** For data that has no place for a template, and so none for a secret. */
export function findSecretsAnywhere(data: unknown, known: readonly KnownSecret[]): Finding[] {
  return scan(data, known).map(({ place, what }) => ({
    message: `"${place}" holds ${what}. Take it out.`,
  }));
}

function scan(data: unknown, known: readonly KnownSecret[]) {
  return [...textsIn(data, [])].flatMap(([path, text]) => {
    const found = secretIn(text, known);
    if (!found) return [];
    // A key or an id may be the secret itself.
    const safePath = path.map((key) => (secretIn(String(key), known) ? MASK : key));
    return { ...found, place: formatPath(safePath) };
  });
}

function secretIn(text: string, known: readonly KnownSecret[]) {
  const { name } = known.find(({ value }) => text.includes(value)) ?? {};
  if (name) return { name, what: `the value of the secret ${name}`, isSet: true };
  const shape = TOKEN_SHAPES.find(({ pattern }) => pattern.test(text));
  return shape && { name: shape.name, what: `what looks like ${shape.kind}`, isSet: false };
}

function adviceFor(setting: string, name: string): string {
  if (/(^|\.)secret$/.test(setting)) return `Write the name ${name} in its place`;
  if (setting === "code") return `Pass {{ secrets.${name} }} in from a "set" node`;
  return `Write {{ secrets.${name} }} in its place`;
}

function* textsIn(value: unknown, path: Path): Generator<[Path, string]> {
  if (typeof value === "string" || typeof value === "number") {
    yield [path, String(value)];
  } else if (Array.isArray(value)) {
    for (const [at, each] of value.entries()) yield* textsIn(each, [...path, at]);
  } else if (isRecord(value)) {
    for (const [key, each] of Object.entries(value)) {
      // The first key is a setting's name, which is not the author's choice.
      if (path.length > 0) yield [[...path, key], key];
      yield* textsIn(each, [...path, key]);
    }
  }
}
