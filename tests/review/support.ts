import { diff } from "../../lib/cli/commands/diff.ts";
import { Project } from "../../lib/project/project.ts";
import { openRegistry } from "../../lib/registry.ts";
import { chain, node } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";

export const get = (host, options) => node("httpRequest", { url: `https://${host}/` }, options);
export const call = (flow, options) => node("subflow", { flow }, options);
export const fetching = (host, more) => chain({ get: get(host) }, more);
export const sendsTo = (host) => `Send GET requests to https://${host}/`;

/** `nextviz diff --fail-on-new-permissions` in a folder, with the flows of its report by id. */
export async function diffIn(root, base, flags = {}) {
  const project = new Project(root, openRegistry(root));
  const report = await diff(project, base, { failOnNewPermissions: true, ...flags });
  return { ...report, flows: Object.fromEntries(report.json.flows.map((each) => [each.id, each])) };
}

/** The report on a repository that has `committed`, once `changed` has been written over it. */
export function diffOf(committed, changed, flags) {
  const repository = makeRepository(committed);
  for (const [file, content] of Object.entries(changed)) repository.write(file, content);
  return diffIn(repository.root, undefined, flags);
}
