import { chain, set } from "../../support/flows.ts";
import type { Rows } from "../support/row.ts";
import { ACTORS, EDITORS, OWNER, RUNNERS, VIEWERS } from "../support/world.ts";

const params = { id: "f" };
const SHAREES = ["otherEditor", ...VIEWERS];
const flow = chain({ a: set(2) });
const edit = { allowed: EDITORS, status: 403, inDevelopment: { allowed: EDITORS } };

export const ROWS: Rows = {
  "GET /api/nodes": { allowed: SHAREES },
  "GET /api/workflows": { allowed: SHAREES },
  "GET /api/workflow/list": { allowed: SHAREES },
  "GET /api/workflows/:id/topology": { allowed: VIEWERS, params },
  "POST /api/workflows": {
    allowed: OWNER,
    status: 403,
    body: { name: "new" },
    inDevelopment: { allowed: OWNER, status: 201 },
  },
  "PUT /api/workflows/:id/topology": { ...edit, params, body: flow },
  "POST /api/workflow/save": { ...edit, body: { id: "f", ...flow } },
  "PATCH /api/workflow/:id": { ...edit, params, body: { name: "Renamed" } },
  "POST /api/workflows/:id/run": { allowed: RUNNERS, status: 202, params },
  "POST /api/workflow/execute/:id": { allowed: RUNNERS, params },
  "GET /api/workflows/:id/stream/:runId": {
    allowed: RUNNERS,
    async prepare({ project, store }) {
      const { runId } = await project.run("f");
      const { grants } = await store();
      for (const name of SHAREES) await grants.noteStarter(runId, ACTORS[name].id);
      return { params: { id: "f", runId } };
    },
  },
  "GET /api/credentials": { allowed: OWNER },
  "POST /api/credentials": { allowed: OWNER, status: 201, body: { name: "KEY", value: "a" } },
  "DELETE /api/credentials/:name": {
    allowed: OWNER,
    params: { name: "KEY" },
    prepare: async ({ store }) => (await store()).credentials.set("KEY", "a"),
  },
};
