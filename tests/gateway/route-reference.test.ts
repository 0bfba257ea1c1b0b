import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GATEWAY_ROUTES } from "../../lib/server/gateway/routes.ts";

const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");

/** The page may name a parameter as it likes. */
const keyOf = (method, path) => `${method} ${path.replace(/\/([:*])\w+/g, "/$1")}`;

const served = Object.entries(GATEWAY_ROUTES).flatMap(([path, handlers]) =>
  Object.keys(handlers).map((method) => keyOf(method, path)),
);
const listed = [...page.matchAll(/^\| ([A-Z`, ]+) \| (`\/[^|]+) \|/gm)].flatMap(
  ([, methods, paths]) =>
    [...paths.matchAll(/`(\/[^`?]*)/g)].flatMap(([, path]) =>
      methods
        .match(/\w+/g)
        .map((method) => keyOf(method, path.startsWith("/api/") ? path : `/api/v1${path}`)),
    ),
);

test("docs/api.md has a row for each route", () => {
  expect(served.filter((route) => !listed.includes(route))).toEqual([]);
});

test("and none for a route that is not served", () => {
  expect(listed.filter((route) => !served.includes(route))).toEqual([]);
});
