import * as z from "zod";
import { isRecord, type Json, type JsonObject, ownField } from "../../../data/json.ts";
import { parseJson } from "../../../data/parse-json.ts";
import type { Gap } from "../../flow.ts";
import { unknownKeyGap } from "./gap-messages.ts";

// Forms store numbers and switches as text, and ids as numbers.
const TEXT = z.union([z.string(), z.number().transform(String)]);
const NUMBER = z.union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())]);
const FLAG = z.union([z.boolean(), z.stringbool()]);

/** An object in another tool's file. Each key that no one reads ends as a gap, so none is lost. */
export class Fields {
  readonly json: JsonObject;
  readonly #prefix: string;
  readonly #read = new Set<string>();
  readonly #refused: Gap[] = [];
  readonly #inner: Fields[] = [];

  constructor(json: JsonObject = {}, prefix = "") {
    this.json = json;
    this.#prefix = prefix;
  }

  /** A blank value counts as none. */
  value(key: string): Json | undefined {
    this.#read.add(key);
    const value = ownField(this.json, key) as Json | undefined;
    return isBlank(value) ? undefined : value;
  }

  /** A list or an object, which a form may have stored as JSON text. */
  structure(key: string): Json | undefined {
    const value = this.value(key);
    try {
      return typeof value === "string" ? parseJson(value) : value;
    } catch {
      return value;
    }
  }

  text(key: string): string | undefined {
    return this.parse(key, TEXT, "text");
  }

  number(key: string): number | undefined {
    return this.parse(key, NUMBER, "a number");
  }

  flag(key: string): boolean | undefined {
    return this.parse(key, FLAG, "true or false");
  }

  choice<const T extends string>(key: string, choices: readonly T[]): T | undefined {
    const text = this.text(key)?.toLowerCase();
    const choice = choices.find((each) => each.toLowerCase() === text);
    if (text !== undefined && !choice) this.#misfit(key, `one of ${choices.join(", ")}`);
    return choice;
  }

  parse<T>(key: string, schema: z.ZodType<T>, expected: string): T | undefined {
    const value = this.value(key);
    const { data } = schema.safeParse(value);
    if (value !== undefined && data === undefined) this.#misfit(key, expected);
    return data;
  }

  group(key: string): Fields {
    const value = this.structure(key);
    if (value !== undefined && !isRecord(value)) this.#misfit(key, "an object");
    return this.#open(isRecord(value) ? value : {}, key);
  }

  list(key: string): Fields[] {
    const value = this.structure(key) ?? [];
    if (Array.isArray(value) && value.every(isRecord)) {
      return value.map((each, at) => this.#open(each as JsonObject, `${key}[${at}]`));
    }
    this.#misfit(key, "a list of objects");
    return [];
  }

  /** The one of several spellings that is in use, or else the first. */
  spelling(first: string, ...others: string[]): string {
    return [first, ...others].find((key) => Object.hasOwn(this.json, key)) ?? first;
  }

  /** For keys that never affected a run. */
  skip(...keys: string[]): void {
    for (const key of keys) this.#read.add(key);
  }

  /** For switches that have no counterpart, and so matter only where they are on. */
  skipIfOff(...keys: string[]): void {
    this.skip(...keys.filter((key) => ownField(this.json, key) === false));
  }

  refuse(key: string, message: string): void {
    this.#refused.push({ message, original: { [key]: this.value(key) ?? null } });
  }

  gaps(): Gap[] {
    const unread = Object.entries(this.json)
      .filter(([key, value]) => !this.#read.has(key) && !isBlank(value))
      .map(([key, value]) => unknownKeyGap(key, value, this.#prefix));
    return [...this.#refused, ...unread, ...this.#inner.flatMap((each) => each.gaps())];
  }

  #misfit(key: string, expected: string): void {
    this.refuse(key, `"${this.#prefix}${key}" is not ${expected}. Set its counterpart yourself.`);
  }

  #open(json: JsonObject, place: string): Fields {
    const inner = new Fields(json, `${this.#prefix}${place}.`);
    this.#inner.push(inner);
    return inner;
  }
}

function isBlank(value: Json | undefined): boolean {
  if (value === undefined || value === null || value === "") return true;
  return typeof value === "object" && Object.keys(value).length === 0;
}
