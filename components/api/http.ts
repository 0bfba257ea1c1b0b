import { readEvents } from "./read-events.ts";
import { RefusedError, refusalOf } from "./refused-error.ts";

export type Http = ReturnType<typeof createHttp>;

/** What a deployed app's editor does differently. */
export interface Deployment {
  /** A request was refused for want of a session. */
  onSignedOut(): void;
}

/** JSON requests to the editor's routes and the gateway's. A refusal is thrown as a `RefusedError`. */
export function createHttp(apiPath: string, deployment?: Deployment) {
  const gatewayPath = apiPath.replace(/nextviz$/, "v1");
  const editorPath = deployment ? `${gatewayPath}/editor` : `${apiPath}/_`;

  async function send<T>(url: string, init: RequestInit): Promise<T> {
    const response = await fetch(url, init);
    // Being signed out leads to asking for the visit, so a proxy's 401 to that must not.
    if (response.status === 401 && url !== `${editorPath}/visit`) deployment?.onSignedOut();
    await requireAccepted(response);
    return response.status === 204 ? (undefined as T) : response.json();
  }

  return {
    route: (...parts: string[]) => pathUnder(editorPath, parts),
    /** As in `gateway("user", "engines", id)`, for /api/v1/user/engines/<id>. */
    gateway: (...parts: string[]) => pathUnder(gatewayPath, parts),
    get: <T>(url: string, signal?: AbortSignal) => send<T>(url, { cache: "no-store", signal }),
    post: <T>(url: string, body: object, signal?: AbortSignal) =>
      send<T>(url, { ...withBody("POST", body), signal }),
    postForEvents: async <Event>(url: string, body: object, signal: AbortSignal) =>
      readEvents<Event>(await fetchAccepted(url, { ...withBody("POST", body), signal })),
    put: <T>(url: string, body: object) => send<T>(url, withBody("PUT", body)),
    delete: <T>(url: string) => send<T>(url, { method: "DELETE" }),
  };
}

function pathUnder(folder: string, parts: string[]): string {
  return [folder, ...parts.map(encodeURIComponent)].join("/");
}

function withBody(method: string, body: object): RequestInit {
  return { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
}

/** As `fetch`, but a refusal is thrown. */
export async function fetchAccepted(url: string | URL, init: RequestInit): Promise<Response> {
  return requireAccepted(await fetch(url, init));
}

async function requireAccepted(response: Response): Promise<Response> {
  if (!response.ok) throw new RefusedError(await refusalOf(response));
  return response;
}
