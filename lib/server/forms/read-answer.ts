import * as z from "zod";
import type { FormField } from "../../../nodes/input/on-form.ts";
import { type Binary, bytesOf, isBinary, toBinary } from "../../data/binary.ts";
import type { Json } from "../../data/json.ts";

/** What was sent for one field. `text` is how it was typed, to be shown again. */
export type Answer = { field: FormField; text: string } & Reading;

type Reading = { value: Json; error?: undefined } | { value?: undefined; error: string };

const INTEGER = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const TICKED = /^(on|true|yes|1)$/i;
const UNTICKED = /^(off|false|no|0|)$/i;
const MAX_EMAIL_LENGTH = 254;

/** An error is worded to follow the field's label. */
export function readAnswer(field: FormField, sent: unknown): Answer {
  if (field.type === "file" && isBinary(sent)) return { field, text: "", value: fileOf(sent) };
  if (typeof sent === "object" && sent !== null) {
    const error = Array.isArray(sent) ? "takes only one value" : "cannot be a file or an object";
    return { field, text: "", error };
  }
  const text = String(sent ?? "");
  return { field, text, ...readText(field, text) };
}

function readText({ type, required, options }: FormField, text: string): Reading {
  const trimmed = text.trim();
  if (type === "checkbox") return readCheckbox(trimmed, required);
  if ((type === "password" ? text : trimmed) === "") {
    return required ? { error: "is required" } : { value: null };
  }
  switch (type) {
    case "text":
    case "password":
      return { value: text };
    case "textarea":
      return { value: text.replace(/\r\n?/g, "\n") };
    case "email":
      return readEmail(trimmed);
    case "number":
      return readNumber(trimmed);
    case "date":
      return z.regexes.date.test(trimmed)
        ? { value: trimmed }
        : { error: "must be a real date, like 2030-01-31" };
    case "dropdown":
      return options?.includes(text) ? { value: text } : { error: "must be one of the options" };
    case "file":
      return { error: "must be a file, sent as multipart/form-data" };
  }
}

/** In a JSON body its sender wrote all of it, so it is made anew from its bytes. */
function fileOf(sent: Pick<Binary, "$binary"> & Partial<Binary>): Binary {
  const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);
  return toBinary(bytesOf(sent), textOf(sent.contentType), textOf(sent.filename));
}

function readCheckbox(text: string, required: boolean): Reading {
  if (TICKED.test(text)) return { value: true };
  if (required) return { error: "must be ticked" };
  return UNTICKED.test(text) ? { value: false } : { error: "must be true or false" };
}

/** As a browser has it, except that a domain with no dot is taken for a slip. */
function readEmail(text: string): Reading {
  const isAddress =
    text.length <= MAX_EMAIL_LENGTH && z.regexes.html5Email.test(text) && /@.+\./.test(text);
  return isAddress ? { value: text } : { error: "must be an address like name@example.com" };
}

function readNumber(text: string): Reading {
  if (!DECIMAL.test(text)) return { error: "must be a number, like 12 or 3.5" };
  const value = Number(text);
  // An integer that a double would round is a string of its digits, as it is in JSON.
  if (INTEGER.test(text) && !Number.isSafeInteger(value)) {
    return { value: text.replace(/^\+?(-?)0*/, "$1") };
  }
  return Number.isFinite(value) ? { value } : { error: "is too large" };
}
