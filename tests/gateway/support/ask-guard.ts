import { ORIGIN } from "./site.ts";

export const ok = async () => new Response();

/** What a guard says to a sender whose proof is all in fixed headers. */
export function ask(world, guarded, sender) {
  const project = world.project.engine();
  const request = new Request(ORIGIN, { headers: sender.headersFor() });
  const client = { host: "app.test", network: "127.0.0.1" };
  const call = { site: { project }, project, request, client, param: () => "f" };
  return guarded.answer(call).catch((refusal) => refusal);
}
