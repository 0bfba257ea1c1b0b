import { isRecord, type Json } from "../data/json.ts";
import { MASK, type Masker } from "../security/masker.ts";
import { TOKEN_SHAPES } from "../security/token-shapes.ts";

// None of these can match code or a host, so a mask cannot keep either from a reviewer.
const LITERALS = [
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:(?:\s|\\[rn])+(?:[\w+/=]{16,}|[\w+/]+=+|(?:Proc-Type|DEK-Info): [\w,-]+))+/g,
  ...TOKEN_SHAPES.map(({ pattern }) => new RegExp(pattern.source, "g")),
  /(?<=:\/\/[\w.%-]{0,100}:)[\w%!~*+=-]+(?=@)/g,
  /(?<=[?&](?:\w{0,20}(?:key|token|secret)|password)=)[\w%-]{16,}/gi,
  /(?<=\bBearer )[\w+/=-]{16,}/g,
];

const CREDENTIAL_KEY = /(authorization|cookie|password|token|api[-_]?key|client[-_]?secret)$/i;
const TEMPLATE = /\{\{|\$\{/;

/**
 * Hides the project's secrets, and whatever looks like one. A review is often made in CI, which
 * knows none of the values.
 */
export class LiteralMasker {
  readonly #known: Masker;

  constructor(known: Masker) {
    this.#known = known;
  }

  readonly text = (text: string): string =>
    LITERALS.reduce((masked, literal) => masked.replace(literal, MASK), this.#known.text(text));

  /** `key` is the one that holds the value. */
  json(value: Json, key = ""): Json {
    if (typeof value === "string") {
      const isCredential = CREDENTIAL_KEY.test(key) && value !== "" && !TEMPLATE.test(value);
      return isCredential ? MASK : this.text(value);
    }
    if (Array.isArray(value)) return value.map((each) => this.json(each, key));
    if (!isRecord(value)) return this.#known.json(value);
    return Object.fromEntries(
      Object.entries(value).map(([name, each]) => [this.text(name), this.json(each, name)]),
    );
  }
}
