import type { Rows } from "../support/row.ts";
import { owner, service, stranger } from "../support/site.ts";
import { ACTORS, ENGINE, EVERYONE, LINKS, OWNER, USERS } from "../support/world.ts";

const MEMBERS = USERS.filter((name) => name !== "stranger");
const ownEngine = { allowed: OWNER, params: { id: ENGINE.id } };
const ownLink = { allowed: OWNER, params: { id: LINKS.viewer.id } };
const nothing = { allowed: USERS, status: 404, params: { path: "no/such/thing" } };

const openClaim = (world) => world.json(service, "POST", "/api/v1/engine/claims", {});

export const ROWS: Rows = {
  "GET /api/v1/user/engines": { allowed: USERS },
  "POST /api/v1/user/engines": { allowed: MEMBERS, status: 201, body: { name: "Desk" } },
  "DELETE /api/v1/user/engines/:id": ownEngine,
  "POST /api/v1/user/engines/:id/reset-token": ownEngine,
  "PUT /api/v1/user/engines/:id/update-name": { ...ownEngine, body: { name: "Desk" } },
  "GET /api/v1/user/shared-engines": { allowed: USERS },
  "GET /api/v1/engines/:id/shares": ownEngine,
  "POST /api/v1/engines/:id/shares": {
    ...ownEngine,
    status: 201,
    body: { share_with_identifier: stranger.address },
  },
  "DELETE /api/v1/engines/:id/shares/:user": {
    allowed: OWNER,
    params: { id: ENGINE.id, user: ACTORS.engineSharee.id },
  },
  "GET /api/v1/engine/get-engine-auth-info": { allowed: ["engine"] },
  "GET /api/v1/project/engine": { allowed: OWNER },
  "PUT /api/v1/project/engine": { allowed: OWNER, body: { engine_id: ENGINE.id } },

  "POST /api/v1/engine/claims": { allowed: ["service"], status: 201, body: {} },
  "POST /api/v1/user/engine-claims": {
    allowed: MEMBERS,
    prepare: async (world) => ({ body: { code: (await openClaim(world)).code } }),
  },
  "GET /api/v1/engine/claim-token": {
    allowed: ["service"],
    async prepare(world) {
      const { code, claim_secret } = await openClaim(world);
      await world.send(owner, "POST", "/api/v1/user/engine-claims", { code });
      return { headers: { "x-claim-secret": claim_secret } };
    },
  },

  "GET /api/v1/workflows/:flow/shares": { allowed: OWNER, params: { flow: "f" } },
  "POST /api/v1/workflows/:flow/shares": {
    allowed: OWNER,
    status: 201,
    params: { flow: "f" },
    body: { permission_level: "view" },
  },
  "PUT /api/v1/workflow-shares/:id": { ...ownLink, body: { permission_level: "view-run" } },
  "DELETE /api/v1/workflow-shares/:id": ownLink,
  "GET /api/v1/workflow-shares/resolve/:token": {
    allowed: EVERYONE,
    params: { token: LINKS.viewer.token },
  },
  "POST /api/v1/workflow-shares/redeem": {
    allowed: USERS,
    body: { share_token: LINKS.viewer.token },
  },
  "GET /api/v1/user/shared-workflows": { allowed: USERS },

  "GET /api/v1/user/state/favorite_presets": { allowed: USERS },
  "PUT /api/v1/user/state/favorite_presets": { allowed: USERS, body: ["f"] },
  "GET /api/v1/system/disabled-components": { allowed: ["service"] },
  "GET /api/v1/project/disabled-components": { allowed: OWNER },
  "PUT /api/v1/project/disabled-components": { allowed: OWNER, body: ["shell"] },

  "GET /api/v1/components/:type/:id/icon": {
    allowed: EVERYONE,
    params: { type: "nodes", id: "set" },
  },
  "GET /api/v1/localization/:language": { allowed: EVERYONE, params: { language: "de" } },
  "GET /api/v1/news": { allowed: EVERYONE },

  "GET /api/v1/presets": { allowed: MEMBERS },
  "GET /api/v1/variables": { allowed: OWNER },
  "GET /api/v1/dashboard/summary": { allowed: OWNER },
  "GET /api/v1/*path": nothing,
  "POST /api/v1/*path": nothing,
  "PUT /api/v1/*path": nothing,
  "PATCH /api/v1/*path": nothing,
  "DELETE /api/v1/*path": nothing,
};
