import type { Flow } from "../../../flow/flow.ts";
import { knownSecrets } from "../../../project/known-secrets.ts";
import type { Project } from "../../../project/project.ts";
import { LiteralMasker } from "../../../review/mask-literals.ts";
import { Masker } from "../../../security/masker.ts";

/**
 * Hides the project's secrets, and tokens: history holds those that are gone. A version is restored
 * as it is shown, so a wrong guess would lose a value.
 */
export async function maskingFor(project: Project, flow?: Flow) {
  const known = new Masker((await knownSecrets(project, flow)).map(({ value }) => value));
  const masker = new LiteralMasker(known, { guesses: false });
  return <Value>(value: Value) => masker.json(JSON.parse(JSON.stringify(value))) as Value;
}
