import { createHash, randomUUID } from "node:crypto";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { beforeEach, expect, test, vi } from "vitest";
import { serve } from "../support/cli.ts";
import { guarded } from "./guarded.ts";

const [owner, stranger] = [1, 2].map(() => privateKeyToAccount(generatePrivateKey()));
const BODY = '{"a":1}';
const auth = { type: "wallet" };
const now = () => Math.floor(Date.now() / 1000);

async function signed(changes = {}, account = owner) {
  const parts = {
    host: "app.test",
    method: "POST",
    path: "/api/nextviz/main",
    hash: createHash("sha256").update(BODY).digest("hex"),
    seconds: now(),
    nonce: randomUUID(),
    ...changes,
  };
  const message = ["nextviz", ...Object.values(parts)].join("|");
  const signature = await account.signMessage({ message });
  return {
    "x-user-address": account.address,
    "x-signed-message": message,
    "x-signature": signature,
  };
}

beforeEach(() => void vi.stubEnv("NEXTVIZ_OWNER", `0x${"1".repeat(40)}, ${owner.address}`));

test("an owner's request is good once", async () => {
  const { statusOf } = guarded({ auth });
  const headers = await signed({ path: "/api/nextviz/main?q=a|b" });
  const statuses = await Promise.all([1, 2, 3].map(() => statusOf(headers, BODY, "main?q=a|b")));
  expect(statuses.sort()).toEqual([200, 401, 401]);
});

test("a query may arrive as Next.js writes it anew, but with no other meaning", async () => {
  const { statusOf } = guarded({ auth });
  const sendTo = async (query) =>
    statusOf(await signed({ path: "/api/nextviz/main?q=a%20b,c&flag&q=d" }), BODY, `main?${query}`);
  expect(await sendTo("q=a+b%2Cc&q=d&flag=")).toBe(200);
  for (const other of ["q=d&q=a+b,c&flag", "q=a+b,c&q=d", "q=a%2Bb,c&flag&q=d"]) {
    expect(await sendTo(other)).toBe(401);
  }
});

test("under a base path, the path is signed with it or without, and with no other", async () => {
  vi.stubEnv("NEXTVIZ_BASE_PATH", "/shop");
  const { statusOf } = guarded({ auth });
  const under = async (base) => statusOf(await signed({ path: `${base}/api/nextviz/main` }), BODY);
  expect([await under("/shop"), await under(""), await under("/blog")]).toEqual([200, 200, 401]);
});

test.each([
  ["another host", () => signed({ host: "other.test" })],
  ["another method", () => signed({ method: "PUT" })],
  ["another query", () => signed({ path: "/api/nextviz/main?a=1" })],
  ["another body", () => signed({ hash: "0".repeat(64) })],
  ["a time past", () => signed({ seconds: now() - 310 })],
  ["a time to come", () => signed({ seconds: now() + 310 })],
  ["no nonce", () => signed({ nonce: "" })],
  ["a stranger", () => signed({}, stranger)],
  [
    "a borrowed address",
    async () => ({ ...(await signed({}, stranger)), "x-user-address": owner.address }),
  ],
  ["a malformed signature", async () => ({ ...(await signed()), "x-signature": "0x12" })],
  ["no headers", () => ({})],
])("a request with %s is refused", async (_, headersOf) => {
  const { statusOf, runs } = guarded({ auth });
  expect([await statusOf(await headersOf(), BODY), await runs()]).toEqual([401, []]);
});

test("a secret's addresses take the owners' place", async () => {
  const files = { ".env.nextviz": `CALLERS=${stranger.address}` };
  const { statusOf } = guarded({ auth: { ...auth, secret: "CALLERS" } }, files);
  expect(await statusOf(await signed({}, stranger), BODY)).toBe(200);
  expect(await statusOf(await signed(), BODY)).toBe(401);
});

test.each([
  ["no owner", "NEXTVIZ_OWNER", "", 401, /NEXTVIZ_OWNER lists no address/],
  ["no store", "VERCEL", "1", 500, /need a store/],
])("with %s, nobody is let in", async (_, variable, value, status, logged) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.stubEnv(variable, value);
  expect(await guarded({ auth }).statusOf(await signed(), BODY)).toBe(status);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(logged));
});

test("a nonce that one process has seen is refused by another", async () => {
  const { project, statusOf } = guarded({ auth });
  const { api } = await serve(project);
  const { host } = new URL(api);
  const headers = await signed({ host });
  expect((await fetch(`${api}/main`, { method: "POST", headers, body: BODY })).status).toBe(200);
  expect(await statusOf({ ...headers, host }, BODY)).toBe(401);
  expect(await statusOf({ ...(await signed({ host })), host }, BODY)).toBe(200);
});

test("a nonce is forgotten once it has expired", async () => {
  const store = await guarded({ auth }).project.engine().stores.get();
  const claim = () => store.claimNonce("n", Date.now() + 60_000);
  expect([await claim(), await claim()]).toEqual([true, false]);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
  expect(await claim()).toBe(true);
});
