import { describe, expect, test } from "vitest";
import { hashToken } from "../../lib/security/tokens.ts";
import { GATEWAY_ROUTES } from "../../lib/server/gateway/routes.ts";
import { withHeaders } from "./support/site.ts";
import { stateOf } from "./support/state-of.ts";
import { ACTORS, EVERYONE, makeWorld, USERS } from "./support/world.ts";

const rows = Object.values(
  import.meta.glob("./rows/*.ts", { eager: true, import: "ROWS" }),
).flatMap(Object.entries);

/** The owner and the stranger sign each request. The sharees have sessions, which cost far less. */
const SHAREES = USERS.filter((name) => name !== "owner" && name !== "stranger");

async function startSessions({ store }) {
  const { sessions } = await store();
  for (const name of SHAREES)
    await sessions.start(hashToken(name), ACTORS[name].id, Date.now() * 2);
}

function senderOf(name) {
  return SHAREES.includes(name) ? withHeaders({ cookie: `nextviz-session=${name}` }) : ACTORS[name];
}

/** Sends a row's request as any actor, and gives the status. */
async function requestOf(world, route, row) {
  const { params = {}, query = "", body, headers } = { ...row, ...(await row.prepare?.(world)) };
  const [method, pattern] = route.split(" ");
  const path = pattern.replace(/[:*](\w+)/g, (_, name) => {
    expect(params, "the row's params").toHaveProperty(name);
    return params[name];
  });
  return async (name) => {
    const response = await world.send(senderOf(name), method, path + query, body, headers);
    await response.body?.cancel();
    return response.status;
  };
}

async function walk(world, route, row, { allowed, status = 200, refusal }) {
  await startSessions(world);
  const send = await requestOf(world, route, row);
  const before = await stateOf(world);
  // A user's signature proves nothing to a route that is for engines or services.
  const isForUsers = allowed.length === 0 || allowed.some((name) => USERS.includes(name));
  for (const name of EVERYONE.filter((each) => !allowed.includes(each))) {
    const expected = USERS.includes(name) && isForUsers ? (refusal ?? 403) : 401;
    expect(await send(name), `${name} is refused`).toBe(expected);
  }
  expect(await stateOf(world), "what the refused requests changed").toEqual(before);

  for (const [turn, name] of allowed.entries()) {
    // The first is let through with the very request that the others were refused.
    const sendNext = turn === 0 ? send : await requestOf(world, route, row);
    expect(await sendNext(name), `${name} is let through`).toBe(status);
  }
  if (status >= 400) expect(await stateOf(world), "what a refusal of all changed").toEqual(before);
  await world.project.engine().afterRuns();
}

test("each method of each route has one row", () => {
  const routes = Object.entries(GATEWAY_ROUTES).flatMap(([pattern, handlers]) =>
    Object.keys(handlers).map((method) => `${method} ${pattern}`),
  );
  expect(rows.map(([route]) => route).sort()).toEqual(routes.sort());
});

describe("in production", () => {
  test.each(rows)("%s", async (route, row) => walk(await makeWorld(row.files), route, row, row));
});

describe("in development", () => {
  test.each(rows.filter(([, row]) => row.inDevelopment))("%s", async (route, row) => {
    await walk(await makeWorld(row.files, { isDevelopment: true }), route, row, row.inDevelopment);
  });
});
