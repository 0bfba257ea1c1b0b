import { vi } from "vitest";
import { hasEditorAccess } from "../../../lib/server/editor/access.ts";
import { handleGateway } from "../../../lib/server/gateway/handle-gateway.ts";
import { writeSentFlow } from "../../../lib/server/management/writes/write-flow.ts";
import { chain, set } from "../../support/flows.ts";
import { makeProject } from "../../support/project.ts";
import { makeWallet } from "./wallet.ts";

export const ORIGIN = "http://app.test";
export const SERVICE_KEY = "the-service-key-of-the-tests";

export const owner = makeWallet();
export const stranger = makeWallet();

// A sender is a wallet, or anything else that has `headersFor`.
export const withHeaders = (headers) => ({ headersFor: () => headers });
export const nobody = withHeaders({});
export const service = withHeaders({ "x-api-key": SERVICE_KEY });
export const engineWith = (token) => withHeaders({ "x-engine-token": token });

/**
 * The gateway of a project with the flow `f`, in this process, for one test. `owner` owns it. It is
 * in production unless `options`, which go into its `GatewaySite`, say `isDevelopment`.
 */
export function makeSite(files = {}, options = {}) {
  vi.stubEnv("NEXTVIZ_OWNER", owner.address);
  vi.stubEnv("GATEWAY_SECRET_TOKEN", SERVICE_KEY);
  const project = makeProject({ "flows/f.json": chain({ a: set(1) }), ...files });
  const isDeveloper = (headers) => hasEditorAccess(headers, project.engine().dataFolder);
  const writeFlow = (write) => writeSentFlow(project.engine(), write);

  const handle = (request, more = {}) =>
    handleGateway(request, {
      project: project.engine(),
      isDevelopment: false,
      socketAddress: "127.0.0.1",
      ...(options.isDevelopment && { isDeveloper, writeFlow }),
      ...options,
      ...more,
    });

  /** `value` is sent as JSON, unless it is a string. */
  async function send(sender, method, path, value = undefined, headers = {}) {
    const url = `${ORIGIN}${path}`;
    const body = typeof value === "string" ? value : JSON.stringify(value);
    const own = await sender.headersFor(method, url, body);
    const all = { host: "app.test", "content-type": "application/json", ...own, ...headers };
    return handle(new Request(url, { method, body, headers: all }));
  }

  return {
    project,
    handle,
    send,
    store: () => project.engine().stores.get(),
    status: async (...request) => (await send(...request)).status,
    json: async (...request) => (await send(...request)).json(),
  };
}
