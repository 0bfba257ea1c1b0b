import { faultOfEntry } from "./contract.ts";
import { MASK } from "./masker.ts";
import { isMasterKey } from "./secrets.ts";

/** Why this cannot go in the credential store. A bad name is not repeated, since it may be the value. */
export function faultOfCredential(name: string, value: string): string | undefined {
  if (faultOfEntry("secrets", name)) return "A name is letters, digits and _, such as API_KEY.";
  if (isMasterKey(name)) return `${name} opens the store, so it cannot be in it.`;
  if (value.trim() === "") return "Enter a value.";
  return value === MASK ? `${MASK} stands for a hidden value. Enter the real one.` : undefined;
}
