import * as z from "zod";
import { FlowError } from "../../errors.ts";
import type { NodeDefinition } from "../../node/define-node.ts";
import { SETTING_IN_NEED } from "../../node/needs.ts";
import { secretNames, secretsNeededBy } from "../../project/known-secrets.ts";
import type { Project } from "../../project/project.ts";
import { faultOfCredential } from "../../security/credential-rules.ts";
import { isMasterKey } from "../../security/secrets.ts";
import { readJson } from "../read-json.ts";
import { jsonReply } from "../replies.ts";
import type { Call, Routes } from "./route.ts";
import type { SecretsView } from "./settings-protocol.ts";

export const SECRET_ROUTES: Routes = {
  secrets: { GET: ({ project }) => listSecrets(project) },
  "secrets/:id": { PUT: storeSecret, DELETE: deleteSecret },
};

async function listSecrets(project: Project): Promise<Response> {
  return jsonReply(await secretsViewOf(project));
}

/** Of the environment it lists only what a flow or a node type asks for by name. */
export async function secretsViewOf(project: Project): Promise<SecretsView> {
  const secrets = await project.secrets.all();
  const flows = await project.registry.flows();
  const { definitions } = await project.registry.nodes();
  const ready = [...definitions.values()]
    .flatMap(usualSecrets)
    .filter((name) => secrets.find(name));
  const names = new Set([...(await secretNames(project, secrets)), ...ready]);
  const needs = flows.map((flow) => ({ id: flow.id, needed: secretsNeededBy(flow) }));
  const entries = [...names]
    .filter((name) => !isMasterKey(name))
    .sort()
    .map((name) => ({
      name,
      sources: secrets.valuesOf(name).map(({ source }) => source),
      fault: secrets.faultOf(name),
      neededBy: needs.filter(({ needed }) => needed.includes(name)).map(({ id }) => id),
    }));
  return { secrets: entries, problems: secrets.problems };
}

/** The secrets that a node of this type may need where the flow names no others. */
function usualSecrets({ needs, settings }: NodeDefinition): string[] {
  const all = [needs, ...(needs.cases ?? [])].flatMap(({ secrets = [] }) => secrets);
  return all.flatMap((need) => {
    const [, setting, fallback] = SETTING_IN_NEED.exec(need) ?? [];
    const name = setting ? (settings.shape[setting]?.safeParse(undefined).data ?? fallback) : need;
    return typeof name === "string" ? [name] : [];
  });
}

async function storeSecret({ project, request, id: name }: Call): Promise<Response> {
  const { value } = await readJson(request, z.object({ value: z.string() }));
  const objection = faultOfCredential(name, value);
  if (objection) throw new FlowError("INVALID_INPUT", objection);
  await (await project.stores.get()).credentials.set(name, value);
  return listSecrets(project);
}

async function deleteSecret({ project, id: name }: Call): Promise<Response> {
  await (await project.stores.get()).credentials.delete(name);
  return listSecrets(project);
}
