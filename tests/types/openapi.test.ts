import { Validator } from "@cfworker/json-schema";
import { expect, test } from "vitest";
import { openApiOf } from "../../lib/typegen/openapi/document.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

async function documentOf(flows) {
  const files = Object.entries(flows).map(([id, flow]) => [`flows/${id}.json`, flow]);
  return openApiOf(await makeProject(Object.fromEntries(files)).engine().registry.flows(), "");
}
const hook = (settings, more = {}) => chain({ hook: node("onHTTP", settings), ...more });
const statuses = ({ responses }) => Object.keys(responses).join(" ");

test("paths have their parameters, and one shape is one path", async () => {
  const { paths } = await documentOf({
    a: hook({ path: "users/:id", method: ["GET", "PUT"] }),
    b: hook({ path: "users/:name", method: "DELETE" }),
    größe: hook({}),
    broken: hook({}, { next: node("nope") }),
  });
  expect(Object.keys(paths)).toEqual(["/gr%C3%B6%C3%9Fe", "/users/{id}"]);
  const { parameters, ...operations } = paths["/users/{id}"];
  expect(parameters).toEqual([
    { name: "id", in: "path", required: true, schema: { type: "string" } },
  ]);
  const ids = Object.values(operations).map(({ operationId }) => operationId);
  expect(ids).toEqual(["GetAHook", "PutAHook", "DeleteBHook"]);
});

test("a schema means in the document what it meant in its flow", async () => {
  const schemaOf = (type) => ({
    $id: "urn:order",
    type: "object",
    properties: {
      n: { $ref: "#/$defs/a b" },
      next: { $ref: "#" },
      pair: { items: [{ $ref: "#/properties/n" }], additionalItems: false },
      $ref: { const: { $ref: "#" } },
    },
    required: ["n"],
    $defs: { "a b": { type } },
  });
  const { paths, components } = await documentOf({
    "a-b": hook({ schema: schemaOf("number"), method: ["GET", "POST"] }),
    a_b: hook({ schema: schemaOf("string") }),
  });
  const fits = (path, value) => {
    const { schema } = paths[path].post.requestBody.content["application/json"];
    return new Validator({ ...schema, components }, "2020-12").validate(value).valid;
  };
  expect(fits("/a-b", { n: 1, next: { n: 2 }, pair: [3], $ref: { $ref: "#" } })).toBe(true);
  expect(fits("/a-b", { n: 1, next: { n: "2" } })).toBe(false);
  expect(fits("/a-b", { n: 1, pair: ["3"] })).toBe(false);
  expect(fits("/a-b", { n: 1, pair: [3, 4] })).toBe(false);
  expect(fits("/a_b", { n: "1" })).toBe(true);
  expect(paths["/a-b"].get.parameters[0]).toEqual({
    name: "n",
    in: "query",
    required: true,
    schema: { $ref: "#/components/schemas/ABHookInputAB" },
  });
});

test("guards and replies follow the settings, and no secret is named", async () => {
  const secret = "THE_SECRET";
  const document = await documentOf({
    open: hook({}, { reply: node("respond", { status: 201 }) }),
    token: hook({ auth: { type: "bearer", secret }, rateLimit: 5, responseMode: "immediate" }),
    signed: hook({ auth: { type: "hmac", secret, header: "X-Sig", timestampHeader: "X-Time" } }),
    form: chain({
      form: node("onForm", { fields: [{ name: "to", type: "email", required: true }] }),
    }),
  });
  const { paths, components } = document;
  expect(statuses(paths["/open"].post)).toBe("200 201 202 400 413 500");
  expect(statuses(paths["/token"].post)).toBe("202 400 401 413 429");
  expect(statuses(paths["/form"].post)).toBe("303 400 413");

  const schemesAt = (path) =>
    paths[path].post.security.flatMap(Object.keys).map((key) => components.securitySchemes[key]);
  expect(schemesAt("/open")).toEqual([]);
  expect(schemesAt("/token")).toEqual([{ type: "http", scheme: "bearer" }]);
  expect(schemesAt("/signed").map(({ name }) => name)).toEqual(["X-Sig", "X-Time"]);
  expect(JSON.stringify(document)).not.toContain(secret);

  expect(paths["/form"].post.requestBody.content).toHaveProperty("multipart/form-data");
  expect(components.schemas.FormFormInput).toEqual({
    type: "object",
    properties: { to: { type: "string", format: "email" } },
    required: ["to"],
  });
});
