import { FlowError } from "../../errors.ts";
import { MASK } from "../../security/masker.ts";
import { type SecretSource, Secrets } from "../../security/secrets.ts";

/**
 * The secrets of a case, none of them real. One that the case leaves out is the mask itself, so
 * a recorded run, which has the mask wherever a secret was, repeats as it ran.
 */
export class CaseSecrets extends Secrets {
  readonly #given: ReadonlyMap<string, string | null>;

  constructor(given: Record<string, string | null> = {}) {
    super(new Map());
    this.#given = new Map(Object.entries(given));
  }

  override valuesOf(name: string): { source: SecretSource; value: string }[] {
    const value = this.#given.has(name) ? this.#given.get(name) : MASK;
    return value ? [{ source: "store", value }] : [];
  }

  override missing(name: string): FlowError {
    return new FlowError("TEMPLATE_ERROR", `The secret ${name} is not set.`);
  }
}
