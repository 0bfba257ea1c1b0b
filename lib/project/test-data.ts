import { isRecord, type Json, type JsonObject, mapValues } from "../data/json.ts";
import type { Flow } from "../flow/flow.ts";
import { passwordsIn } from "../security/form-passwords.ts";
import { MASK } from "../security/masker.ts";
import { credentialsIn } from "../security/request-credentials.ts";
import { maskerOfKnown } from "./known-secrets.ts";
import type { Project } from "./project.ts";

export const CREDENTIAL_HEADER = /authorization|cookie|token|secret|signature|password|api-?key/i;

/** Makes a value fit to be kept as test data: without the project's secrets, or a request's. */
export async function testDataMasker(project: Project, flow: Flow) {
  const masker = await maskerOfKnown(project);
  return (value: Json): Json =>
    maskHeaders(masker.with([...credentialsIn(value), ...passwordsIn(value, flow)]).json(value));
}

function maskHeaders(value: Json): Json {
  if (!isRecord(value) || !isRecord(value.headers)) return value;
  const headers = mapValues(value.headers as JsonObject, (given, name) => {
    if (!CREDENTIAL_HEADER.test(name)) return given;
    return Array.isArray(given) ? given.map(() => MASK) : MASK;
  });
  return { ...value, headers };
}
