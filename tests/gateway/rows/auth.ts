import type { Rows } from "../support/row.ts";
import { signInBody } from "../support/sign-in.ts";
import { stranger } from "../support/site.ts";
import { EVERYONE, USERS } from "../support/world.ts";

export const ROWS: Rows = {
  "GET /api/v1/system/health": { allowed: EVERYONE },
  "POST /api/v1/auth/nonce": { allowed: EVERYONE },
  "POST /api/v1/auth/session": {
    allowed: EVERYONE,
    prepare: async (world) => ({ body: await signInBody(world, stranger) }),
  },
  "GET /api/v1/auth/profile": { allowed: USERS },
  "POST /api/v1/auth/logout": { allowed: USERS },
  "POST /api/v1/auth/register": { allowed: EVERYONE, status: 410 },
  "POST /api/v1/auth/login": { allowed: EVERYONE, status: 410 },
};
