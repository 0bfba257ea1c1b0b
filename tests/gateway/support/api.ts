import { existsSync, readFileSync } from "node:fs";

/** Requests under /api/v1 from one sender. Each gives `{ status, body }`. */
export function apiOf(site, sender, headers = {}) {
  const by = (method) => async (path, value) => {
    const response = await site.send(sender, method, `/api/v1${path}`, value, headers);
    return { status: response.status, body: await response.json() };
  };
  return { get: by("GET"), post: by("POST"), put: by("PUT"), delete: by("DELETE") };
}

/** All that the store has on disk, to search for what it must not keep. */
export function storedText({ project }) {
  const files = ["store.db", "store.db-wal"].map((name) => project.path(`.nextviz/${name}`));
  return files
    .filter(existsSync)
    .map((file) => readFileSync(file, "latin1"))
    .join("");
}
