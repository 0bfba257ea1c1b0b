import { ASKING_FLOW, CARD_FILES, EDITOR, startRun, untilStatus } from "../support/editor.ts";
import type { Rows } from "../support/row.ts";
import { owner } from "../support/site.ts";
import { ACTORS, EVERYONE, OWNER, RUNNERS, USERS, VIEWERS } from "../support/world.ts";

/** On a run that the actor `runner` started, and that has come to `status`. */
const onRun = (status, row, then = async () => {}) => ({
  files: status === "waiting" ? { "flows/f.json": ASKING_FLOW } : {},
  ...row,
  async prepare(world) {
    const id = await startRun(world, ACTORS.runner);
    await untilStatus(world, id, status);
    await then(world, id);
    return { params: { id } };
  },
});

const STARTER = ["runner", "owner"];
const ORDER = { allowed: OWNER, status: 202, body: {} };
const pause = (world, id) => world.send(owner, "POST", `${EDITOR}/runs/${id}/pause`, {});

export const ROWS: Rows = {
  [`GET ${EDITOR}/visit`]: { allowed: EVERYONE },
  [`GET ${EDITOR}/project`]: { allowed: USERS },
  [`GET ${EDITOR}/cards/:type`]: { allowed: VIEWERS, files: CARD_FILES, params: { type: "set" } },
  [`GET ${EDITOR}/flows/:id`]: { allowed: VIEWERS, params: { id: "f" } },
  [`GET ${EDITOR}/history`]: { allowed: OWNER },
  [`GET ${EDITOR}/approvals`]: { allowed: OWNER },
  [`GET ${EDITOR}/dashboard`]: { allowed: OWNER, query: "?edges=1,2" },
  [`GET ${EDITOR}/runs`]: { allowed: RUNNERS, query: "?flow=f" },
  [`POST ${EDITOR}/runs`]: { allowed: RUNNERS, status: 202, body: { flowId: "f", payload: "{}" } },
  [`GET ${EDITOR}/runs/:id/flow`]: onRun("succeeded", { allowed: STARTER }),
  [`GET ${EDITOR}/runs/:id/events`]: onRun("succeeded", { allowed: STARTER }),
  [`GET ${EDITOR}/runs/:id/growth`]: onRun("succeeded", { allowed: STARTER }),
  [`GET ${EDITOR}/runs/:id/rows`]: onRun("succeeded", { allowed: STARTER }),
  [`POST ${EDITOR}/runs/:id/cancel`]: onRun("waiting", { ...ORDER, allowed: STARTER }),
  [`POST ${EDITOR}/runs/:id/pause`]: onRun("waiting", ORDER),
  [`POST ${EDITOR}/runs/:id/resume`]: onRun("waiting", ORDER, pause),
  [`POST ${EDITOR}/runs/:id/approve`]: onRun("waiting", ORDER),
  [`POST ${EDITOR}/runs/:id/reject`]: onRun("waiting", ORDER),
  [`POST ${EDITOR}/runs/:id/rerun`]: onRun("succeeded", { ...ORDER, body: { nodeId: "a" } }),
};
