import { generatePrivateKey } from "viem/accounts";
import { beforeEach, expect, test, vi } from "vitest";
import { forEngine, forService } from "../../lib/server/gateway/guards.ts";
import { ask, ok } from "./support/ask-guard.ts";
import { signIn, signInBody } from "./support/sign-in.ts";
import { makeSite, nobody, ORIGIN, owner, service, withHeaders } from "./support/site.ts";
import { ACTORS, LINKS, makeWorld } from "./support/world.ts";

const PROFILE = "/api/v1/auth/profile";
const HEALTH = "/api/v1/system/health";

let log = "";
beforeEach(() => {
  log = "";
  vi.spyOn(console, "warn").mockImplementation((line) => (log += `${line}\n`));
});

test.each([
  ["no owner", "", /NEXTVIZ_OWNER lists no address.*nextviz key owner/],
  ["a private key for an owner", generatePrivateKey(), /^[^\d]*not an address \(0x and 40[^\d]*$/],
])("with %s, nothing from before lets anyone in", async (_, owners, logged) => {
  const world = await makeWorld();
  const [session, body] = [await signIn(world, owner), await signInBody(world, owner)];
  const statuses = async () => [
    await world.status(owner, "GET", PROFILE),
    await world.status(session, "GET", PROFILE),
    await world.status(ACTORS.viewer, "GET", PROFILE),
    await world.status(nobody, "POST", "/api/v1/auth/nonce"),
    (await ask(world, forEngine(ok), ACTORS.engine)).status,
    (await ask(world, forService(ok), service)).status,
  ];
  const resolve = `/api/v1/workflow-shares/resolve/${LINKS.viewer.token}`;
  expect(await world.status(nobody, "GET", resolve)).toBe(200);
  expect(await statuses()).toEqual(Array(6).fill(200));
  vi.stubEnv("NEXTVIZ_OWNER", owners);
  expect(await statuses()).toEqual(Array(6).fill(401));
  expect(await world.status(nobody, "GET", resolve)).toBe(404);
  expect(await world.status(nobody, "POST", "/api/v1/auth/session", body)).toBe(401);
  expect(await world.status(nobody, "GET", HEALTH)).toBe(200);
  expect(log).toMatch(logged);
});

test("with no service key, every X-API-Key is refused", async () => {
  const site = makeSite();
  vi.stubEnv("GATEWAY_SECRET_TOKEN", "");
  for (const key of ["", "undefined"]) {
    expect((await ask(site, forService(ok), withHeaders({ "x-api-key": key }))).status).toBe(401);
  }
  expect(log).toMatch(/GATEWAY_SECRET_TOKEN is not set/);
});

test("with no store the gateway says so, and health still answers", async () => {
  vi.stubEnv("VERCEL", "1");
  const { send, status } = makeSite();
  const reply = await send(owner, "GET", PROFILE);
  expect([reply.status, (await reply.json()).error.code]).toEqual([503, "NO_STORE"]);
  expect(await status(nobody, "GET", HEALTH)).toBe(200);
  expect(log).toMatch(/needs a store.*no lasting disk/);
});

test("with no socket address, a client's own X-Forwarded-For buys no new allowance", async () => {
  vi.stubEnv("NEXTVIZ_RATE_LIMIT", "1");
  vi.stubEnv("NEXTVIZ_TRUST_PROXY", "everyone");
  const { handle } = makeSite({}, { socketAddress: undefined });
  const from = async (address) => {
    const headers = { "x-forwarded-for": address };
    return (await handle(new Request(ORIGIN + PROFILE, { headers }))).status;
  };
  expect([await from("203.0.113.1"), await from("203.0.113.2")]).toEqual([401, 429]);
  expect(log).toMatch(/should be a number of proxies.*share one rate limit/s);
  vi.stubEnv("NEXTVIZ_TRUST_PROXY", "1");
  expect([await from("203.0.113.1"), await from("203.0.113.2")]).toEqual([401, 401]);
});
