import type { Rows } from "../support/row.ts";

const session = "7d1f6a52-3c0b-4e8e-9a41-5b2f0c9d7e13";
const allowed = ["engine"];

export const ROWS: Rows = {
  "POST /api/v1/engine/poll": { allowed, body: { version: 1, session, wait: false, jobs: [] } },
  "POST /api/v1/engine/jobs/:id/news": {
    allowed,
    params: { id: "none-of-its-own" },
    body: { session, seq: 0, text: "{}\n" },
    status: 410,
  },
  "DELETE /api/v1/engine/sessions/:id": { allowed, params: { id: session }, status: 204 },
};
