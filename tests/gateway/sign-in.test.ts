import { expect, test, vi } from "vitest";
import { signIn, signInBody } from "./support/sign-in.ts";
import { makeSite, nobody, ORIGIN, owner, stranger, withHeaders } from "./support/site.ts";
import { stateOf } from "./support/state-of.ts";
import { makeWorld } from "./support/world.ts";

const SESSION = "/api/v1/auth/session";
const PROFILE = "/api/v1/auth/profile";
const LOGOUT = "/api/v1/auth/logout";
const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000);
const skipMinutes = (minutes) => vi.spyOn(Date, "now").mockReturnValue(+inMinutes(minutes));

test("a sign-in is good once, and its session is kept only as a hash", async () => {
  const world = await makeWorld();
  const body = await signInBody(world, owner);
  const replies = await Promise.all([1, 2].map(() => world.send(nobody, "POST", SESSION, body)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 401]);

  const [cookie, ...attributes] = replies
    .find(({ ok }) => ok)
    .headers.get("set-cookie")
    .split("; ");
  expect(attributes).toEqual(["Path=/api", "Max-Age=86400", "HttpOnly", "SameSite=Strict"]);
  expect(await world.json(withHeaders({ cookie }), "GET", PROFILE)).toEqual({
    id: owner.id,
    address: owner.id,
    username: `user-${owner.id.slice(-16)}`,
    email: null,
    tier: "owner",
    permissions: ["*"],
  });
  expect(JSON.stringify(await stateOf(world))).not.toContain(cookie.split("=")[1]);
});

test.each([
  ["another domain", { domain: "other.test" }],
  ["another port", { domain: "app.test:8080" }],
  ["another site's URI", { uri: "http://other.test/app.test" }],
  ["a scheme that is not its URI's", { scheme: "https" }],
  ["a nonce of its own", { nonce: "12345678abcdef" }],
  ["an old time", { issuedAt: inMinutes(-6) }],
  ["a time to come", { issuedAt: inMinutes(30) }],
  ["an end that has passed", { expirationTime: inMinutes(-1) }],
  ["a start to come", { notBefore: inMinutes(30) }],
  ["another's address", { address: owner.address }],
])("a message with %s signs nobody in", async (_, changes) => {
  const site = makeSite();
  const reply = await site.send(nobody, "POST", SESSION, await signInBody(site, stranger, changes));
  expect([reply.status, reply.headers.get("set-cookie")]).toEqual([401, null]);
});

test("a nonce expires, and any other signed text is a 400", async () => {
  const site = makeSite();
  const late = await signInBody(site, owner, { issuedAt: inMinutes(6) });
  skipMinutes(6);
  expect((await site.json(nobody, "POST", SESSION, late)).error.message).toMatch(/nonce/);
  const signature = await owner.account.signMessage({ message: "hello" });
  expect(await site.status(nobody, "POST", SESSION, { message: "hello", signature })).toBe(400);
});

test("an https page gets a Secure cookie, and an https site takes no other", async () => {
  const site = makeSite();
  const from = async (uri) =>
    site.send(nobody, "POST", SESSION, await signInBody(site, owner, { uri }));
  expect((await from("https://app.test/nextviz")).headers.get("set-cookie")).toMatch(/; Secure$/);
  vi.stubEnv("NEXTVIZ_ORIGIN", "https://www.app.test, https://app.test");
  expect([(await from("https://app.test")).status, (await from(ORIGIN)).status]).toEqual([
    200, 401,
  ]);
});

test("with NEXTVIZ_ORIGIN, a signature for a host that is not listed is refused", async () => {
  const site = makeSite();
  const body = await signInBody(site, owner);
  vi.stubEnv("NEXTVIZ_ORIGIN", "https://real.test");
  expect(await site.status(nobody, "POST", SESSION, body)).toBe(401);
  expect(await site.status(owner, "GET", PROFILE)).toBe(401);
});

test("logout ends that session for any copy of its cookie, and time ends the others", async () => {
  const site = makeSite();
  const [laptop, phone] = [await signIn(site, owner), await signIn(site, owner)];
  const statuses = () =>
    Promise.all([laptop, phone].map((each) => site.status(each, "GET", PROFILE)));
  expect((await site.send(laptop, "POST", LOGOUT)).headers.get("set-cookie")).toMatch(/Max-Age=0/);
  expect(await statuses()).toEqual([401, 200]);
  skipMinutes(24 * 60 + 1);
  expect(await statuses()).toEqual([401, 401]);
});

test.each([
  { origin: "http://other.test" },
  { origin: "http://app.test:8080" },
  { origin: "null" },
  { "sec-fetch-site": "same-site" },
  { "sec-fetch-site": "cross-site" },
])("a page that sends %j can neither use a session nor start one", async (headers) => {
  const site = makeSite();
  const session = await signIn(site, owner);
  expect(await site.status(session, "POST", LOGOUT, undefined, headers)).toBe(403);
  expect(await site.status(nobody, "POST", SESSION, await signInBody(site, owner), headers)).toBe(
    403,
  );
  expect(await site.status(session, "POST", LOGOUT, undefined, { origin: ORIGIN })).toBe(200);
});

test("a user's oldest session makes way for the twenty-first", async () => {
  const { users, sessions } = await makeSite().store();
  await users.register(owner.id);
  for (let at = 1; at <= 21; at++) await sessions.start(`hash ${at}`, owner.id, +inMinutes(at));
  expect(await sessions.userOf("hash 1")).toBeUndefined();
  expect(await sessions.userOf("hash 2")).toBe(owner.id);
});
