import { ownField } from "../../lib/data/json.ts";
import { messageOf } from "../../lib/errors.ts";
import type { Refusal } from "../../lib/server/editor-protocol.ts";

/** The server was reached, and said no. */
export class RefusedError extends Error {
  override readonly name = "RefusedError";
  readonly code: string;

  constructor({ error }: Refusal) {
    super(error.message);
    this.code = error.code;
  }
}

/** An error reply as a `Refusal`, also where it is a page from Next.js or from a proxy. */
export async function refusalOf(response: Response): Promise<Refusal> {
  const error = ownField(await response.json().catch(() => null), "error");
  const code = ownField(error, "code");
  const message = ownField(error, "message");
  if (typeof code === "string" && typeof message === "string") return { error: { code, message } };
  const guessed = response.status === 429 ? "RATE_LIMITED" : "BAD_REPLY";
  return { error: { code: guessed, message: `The server answered ${response.status}.` } };
}

/** Why a request failed, as a sentence. `fetch` reports a network failure as a `TypeError`. */
export function reasonOf(thrown: unknown): string {
  return thrown instanceof TypeError ? "The server cannot be reached." : messageOf(thrown);
}
