import type { Json } from "../../../data/json.ts";
import type { Flow } from "../../../flow/flow.ts";
import { knownSecrets } from "../../../project/known-secrets.ts";
import type { Project } from "../../../project/project.ts";
import { Masker } from "../../../security/masker.ts";
import { TOKEN_SHAPES } from "../../../security/token-shapes.ts";

/** A private key's own shape finds only its start. */
const WHOLE_KEY = /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----.*?(?:-----END [A-Z ]*-----|$)/s;
const SHAPES = [WHOLE_KEY, ...TOKEN_SHAPES.map(({ pattern }) => pattern)].map(
  ({ source }) => new RegExp(source, "gs"),
);

/** Hides the project's secrets, and what looks like a token: history holds those that are gone. */
export async function maskingFor(project: Project, flow?: Flow) {
  const known = new Masker((await knownSecrets(project, flow)).map(({ value }) => value));
  return <Value>(value: Value): Value => {
    const tokens = new Set<string>();
    const json: Json = JSON.parse(JSON.stringify(value), (key, each) => {
      const texts = typeof each === "string" ? [key, each] : [key];
      for (const token of texts.flatMap(tokensIn)) tokens.add(token);
      return each;
    });
    return known.with([...tokens]).json(json) as Value;
  };
}

function tokensIn(text: string): string[] {
  return SHAPES.flatMap((shape) => text.match(shape) ?? []);
}
