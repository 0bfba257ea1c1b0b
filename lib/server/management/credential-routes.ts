import * as z from "zod";
import { FlowError } from "../../errors.ts";
import { secretNameFor } from "../../flow/import/secret-name-for.ts";
import { StateError } from "../../project/state-error.ts";
import { faultOfCredential } from "../../security/credential-rules.ts";
import { MASK } from "../../security/masker.ts";
import { SECRET_NAME } from "../../security/secret-name.ts";
import type { CredentialEntry } from "../../store/store.ts";
import type { Call } from "../gateway/call.ts";
import { forOwner, type Routes } from "../gateway/guards.ts";
import { HttpError, jsonReply, notFound } from "../replies.ts";

const NAME = /^\w[\w .-]{0,199}$/;

const credential = z.object({
  name: z.string(),
  provider: z.string().max(100).nullish(),
  value: z.string(),
});

export const CREDENTIAL_ROUTES: Routes = {
  "/api/credentials": { GET: forOwner(list), POST: forOwner(store) },
  "/api/credentials/:name": { DELETE: forOwner(remove) },
};

async function list({ project }: Call): Promise<Response> {
  const { credentials } = await project.stores.get();
  return jsonReply((await credentials.entries()).map(describe));
}

async function store(call: Call): Promise<Response> {
  const { name: given, provider, value } = await call.json(credential).catch(refuseUnquoted);
  const name = SECRET_NAME.test(given) ? given : secretNameFor(given);
  const fault = NAME.test(given)
    ? faultOfCredential(name, value)
    : 'A name has up to 200 letters, digits, spaces, "_", "-" and ".", such as API_KEY.';
  if (fault) throw new FlowError("INVALID_INPUT", fault);

  const { credentials } = await call.project.stores.get();
  const earlier = (await credentials.entries()).find((each) => each.name === name);
  if (earlier && !isCalled(earlier, given)) {
    const message = `Flows would read it as ${name}, which is "${earlier.alias ?? name}". Choose another name.`;
    throw new StateError("CONFLICT", message);
  }
  const details = {
    alias: name === given ? (earlier?.alias ?? null) : given,
    provider: provider === undefined ? (earlier?.provider ?? null) : provider,
  };
  await credentials.set(name, value, details);
  return jsonReply(describe({ name, ...details }), earlier ? 200 : 201);
}

/** The usual explanation of a bad body quotes from it. */
function refuseUnquoted(thrown: unknown): never {
  if (thrown instanceof HttpError && thrown.status !== 400) throw thrown;
  const message = 'The body is JSON with the texts "name" and "value", and perhaps "provider".';
  throw new FlowError("INVALID_INPUT", message);
}

async function remove({ project, param }: Call): Promise<Response> {
  const { credentials } = await project.stores.get();
  const entry = (await credentials.entries()).find((each) => isCalled(each, param("name")));
  if (!entry) throw notFound("The store has no credential of this name.");
  await credentials.delete(entry.name);
  return jsonReply(describe(entry));
}

function isCalled({ name, alias }: CredentialEntry, given: string): boolean {
  return given === name || given === alias;
}

function describe({ name, alias, provider }: CredentialEntry) {
  return { name: alias ?? name, secret: name, provider, value: MASK };
}
