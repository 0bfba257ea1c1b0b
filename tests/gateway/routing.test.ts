import { expect, test } from "vitest";
import { matcherOf } from "../../lib/server/gateway/match-route.ts";
import { isGatewayUrl } from "../../lib/server/gateway/paths.ts";
import { GATEWAY_ROUTES } from "../../lib/server/gateway/routes.ts";
import { makeSite, nobody, ORIGIN, owner } from "./support/site.ts";

const PROFILE = "/api/v1/auth/profile";

const match = matcherOf({
  "/api/w/*rest": { PUT: "rest" },
  "/api/w/:id": { GET: "one", PATCH: "change" },
  "/api/w/list": { GET: "list" },
});

test.each([
  ["GET", "/api/w/list", "list", {}],
  ["HEAD", "/api/w/list/", "list", {}],
  ["PATCH", "/api/w/list", "change", { id: "list" }],
  ["GET", "/api/w/a%2Fb", "one", { id: "a/b" }],
  ["PUT", "/api/w/a/b%20c", "rest", { rest: "a/b c" }],
])("%s %s goes to %s", (method, path, handler, params) => {
  expect(match(method, path)).toEqual({ handler, params: new Map(Object.entries(params)) });
});

test.each([
  ["GET", "/api/w", { status: 404 }],
  ["GET", "/api/w//", { status: 404 }],
  ["GET", "/api/w/%ff", { status: 400 }],
  ["constructor", "/api/w/a", { status: 405, headers: { allow: "GET, PATCH" } }],
])("%s %s is refused", (method, path, refusal) => {
  expect(() => match(method, path)).toThrow(expect.objectContaining(refusal));
});

test("serve gives the gateway each of its routes, and no webhook", () => {
  expect(Object.keys(GATEWAY_ROUTES).filter((path) => !isGatewayUrl(ORIGIN + path))).toEqual([]);
  const webhooks = ["/api/nextviz/api/v1/x", "/api/nextviz/a?b=/api/v1/", "/api/v10"];
  expect(webhooks.filter((path) => isGatewayUrl(ORIGIN + path))).toEqual([]);
});

test("no reply is cached, a refusal has a code, and HEAD has no body", async () => {
  const { send } = makeSite();
  const replies = [
    await send(owner, "HEAD", PROFILE),
    await send(nobody, "GET", "/api/nodes/nothing"),
    await send(nobody, "POST", "/api/v1/auth/login"),
  ];
  for (const { headers } of replies) expect(headers.get("cache-control")).toBe("no-store");
  const [head, missing, gone] = replies;
  expect([head.status, await head.text()]).toEqual([200, ""]);
  expect((await missing.json()).error.code).toBe("NOT_FOUND");
  expect((await gone.json()).error).toEqual({
    code: "GONE",
    message: expect.stringContaining(PROFILE),
  });
});

test("a body that is malformed or too large is refused", async () => {
  const { status } = makeSite();
  const post = (...request) => status(nobody, "POST", "/api/v1/auth/session", ...request);
  expect([await post("{"), await post({ message: 1 }), await post("")]).toEqual([400, 400, 400]);
  expect(await post("{}", { "content-length": String(11 * 1024 ** 2) })).toBe(413);
});

test("a signature covers the base path, whether or not the server took it off", async () => {
  const { handle } = makeSite({}, { basePath: "/app" });
  const statusOf = async (signed, arrived) => {
    const headers = await owner.headersFor("GET", ORIGIN + signed);
    return (await handle(new Request(ORIGIN + arrived, { headers }))).status;
  };
  expect(await statusOf(`/app${PROFILE}`, PROFILE)).toBe(200);
  expect(await statusOf(`/app${PROFILE}`, `/app${PROFILE}`)).toBe(200);
  expect(await statusOf(PROFILE, PROFILE)).toBe(401);
});
