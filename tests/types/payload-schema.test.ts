import { describe, expect, test } from "vitest";
import { samplePayload } from "../../components/runs/sample-payload.ts";
import { faultOfPayloadSchema } from "../../lib/payload/fault-of-payload-schema.ts";
import { linearValidator } from "../../lib/payload/linear-validator.ts";
import { requirePayload } from "../../lib/payload/require-payload.ts";
import { handleRequest } from "../../lib/server/handle-request.ts";
import { API, guarded } from "../http/guarded.ts";
import { cli } from "../support/cli.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { errorOf, makeProject, outputOf, problemsOf, runFlow } from "../support/project.ts";

const schema = {
  type: "object",
  properties: { name: { type: "string" }, age: { type: "integer" } },
  required: ["name"],
};
const JSON_TYPE = { "content-type": "application/json" };
const FORM_TYPE = { "content-type": "application/x-www-form-urlencoded" };

describe("a run", () => {
  const manual = chain({ start: node("onManual", { schema }) });

  test("fails at the trigger, and names each field", async () => {
    expect(await outputOf(manual, { name: "Ada" })).toEqual({ name: "Ada" });
    expect(await errorOf(manual, { age: "3" })).toEqual({
      code: "INVALID_INPUT",
      nodeId: "start",
      message:
        'The input does not fit the schema. At the top: It does not have required property "name". ' +
        'At age: Its type "string" is invalid. Expected "integer".',
    });
  });

  test("fails from the CLI and as a subflow too", async () => {
    const parent = chain({ sub: node("subflow", { flow: "child" }) });
    const project = makeProject({ "flows/child.json": manual, "flows/parent.json": parent });
    const { stdout, exitCode } = await cli(project, "run", "child", "--payload", "[]", "--json");
    const json = JSON.parse(stdout);
    expect([json.status, json.error.code, exitCode]).toEqual(["failed", "INVALID_INPUT", 1]);
    expect((await project.run("parent", {})).error.code).toBe("INVALID_INPUT");
    expect((await project.run("parent", { name: "Ada" })).status).toBe("succeeded");
  });

  test("starts no node that has no parent before the check", async () => {
    const flow = graph({ any: set(1), start: node("onManual", { schema }) });
    expect((await runFlow(flow, {})).nodes.any).toBeUndefined();
    expect((await runFlow(flow, { name: "Ada" })).nodes.any.output).toBe(1);
  });

  test.each([
    ["POST", { body: { name: "Ada" } }, undefined],
    ["POST", { name: "Ada" }, 'Give the payload as { "body": … }.'],
    ["POST", { method: "GET", query: { name: "Ada" } }, "At body:"],
    ["GET", { query: { name: "Ada" } }, undefined],
    ["GET", { query: { name: "Ada", age: "3" } }, "At query.age:"],
    [["GET", "POST"], { query: { name: "Ada" } }, "At body:"],
    [["GET", "POST"], { method: "GET", query: { name: "Ada" } }, undefined],
  ])("of a webhook for %j with %j", async (method, payload, fault) => {
    const { error } = await runFlow(chain({ hook: node("onHTTP", { method, schema }) }), payload);
    expect(error?.message).toEqual(fault && expect.stringContaining(fault));
  });

  test("from the editor starts with the schema's fields", () => {
    const fields = { name: "", age: 1 };
    expect(samplePayload(node("onManual", { schema }))).toEqual(fields);
    expect(samplePayload(node("onHTTP", { schema })).body).toEqual(fields);
    expect(samplePayload(node("onHTTP", { schema, method: "GET" })).query).toEqual(fields);
  });
});

describe("a webhook", () => {
  test.each(["after_workflow", "immediate"])(
    "that replies %s refuses after auth, and spends no run and no key",
    async (responseMode) => {
      const auth = { type: "bearer", secret: "TOKEN" };
      const { send, statusOf, runs } = guarded(
        { schema, auth, responseMode, dedupeKey: "{{ input.body.name }}" },
        { ".env.nextviz": "TOKEN=let-me-in" },
      );
      const headers = { ...JSON_TYPE, authorization: "Bearer let-me-in" };
      expect(await statusOf(JSON_TYPE, "{}")).toBe(401);
      const refused = await send(headers, '{"name":"Ada","age":"3"}');
      expect([refused.status, (await refused.json()).error]).toEqual([
        400,
        { code: "INVALID_INPUT", message: expect.stringContaining("At body.age:") },
      ]);
      expect(await runs()).toEqual([]);

      const taken = await send(headers, '{"name":"Ada","age":3}');
      expect(taken.status).toBe(responseMode === "immediate" ? 202 : 200);
      expect((await taken.json()).duplicate).toBeUndefined();
    },
  );

  test("leaves `schema` to a project's own trigger, which may mean something else by it", async () => {
    const own = (execute) => ({
      "nodes/on-http.ts": `import { defineNode, requirePayload, z } from "nextviz";
        export default defineNode({
          type: "onHTTP", category: "input", description: "Ours.", trigger: true,
          settings: z.object({ schema: z.string() }), execute: ${execute},
        });`,
    });
    const other = guarded({ schema: "public" }, own("({ schema }) => ({ schema })"));
    expect(await (await other.send()).json()).toEqual({ schema: "public" });

    const checking = own("({ schema }, request) => requirePayload(request, schema)");
    const slip = guarded({ schema: "public" }, checking);
    expect((await (await slip.send()).json()).error.code).toBe("INVALID_FLOW");
  });

  const typed = {
    allOf: [{ $ref: "#/$defs/fields" }],
    $defs: {
      count: { type: "integer" },
      fields: {
        properties: {
          zip: { type: "string" },
          n: { $ref: "#/$defs/count" },
          ok: { type: "boolean" },
          ids: { type: "array", items: { type: "number" } },
          size: { enum: [1, 2, null] },
        },
      },
    },
  };

  test.each([
    [
      "zip=01234&n=7&ok=on&ids=1.5&other=1",
      { zip: "01234", n: 7, ok: true, ids: [1.5], other: "1" },
    ],
    ["zip=&n=&size=&ok=0&ids=1&ids=2", { zip: "", size: null, ok: false, ids: [1, 2] }],
    ["n=0x10", "n"],
    ["n=9007199254740993", "n"],
    ["n=1&n=2", "n"],
    ["ok=maybe", "ok"],
  ])("reads the text of %s in a query and in a form", async (fields, expected) => {
    const { project, send } = guarded({ schema: typed, method: ["GET", "POST"] });
    const site = { project: project.engine(), isDevelopment: false };
    const query = await (await handleRequest(new Request(`${API}/main?${fields}`), site)).json();
    const form = await (await send(FORM_TYPE, fields)).json();
    if (typeof expected === "object") {
      expect([query.query, form.body]).toEqual([expected, expected]);
    } else {
      expect(query.error.message).toContain(`At query.${expected}:`);
      expect(form.error.message).toContain(`At body.${expected}:`);
    }
  });

  test("converts multipart fields, but not JSON, and lets a preflight through", async () => {
    const { project, send, statusOf } = guarded({ schema, method: ["POST", "OPTIONS"] });
    const parts = new FormData();
    parts.set("name", "Ada");
    parts.set("age", "3");
    expect((await (await send({}, parts)).json()).body).toEqual({ name: "Ada", age: 3 });
    expect(await statusOf(FORM_TYPE, '{"name":"Ada","age":"3"}')).toBe(400);
    const preflight = new Request(`${API}/main`, { method: "OPTIONS" });
    expect((await handleRequest(preflight, { project: project.engine() })).status).toBe(200);
  });
});

describe("a schema", () => {
  test.each([
    ["{{ input.schema }}", "is an object, not text"],
    [{ name: "string" }, "This is no JSON Schema"],
    [{ type: "object", requried: ["a"] }, 'requried is not a keyword. Did you mean "required"?'],
    [{ $ref: "other.json#/a" }, "a place in this schema"],
    [{ type: "object", dependencies: { a: { $ref: "other.json" } } }, "dependencies.a.$ref should"],
    [{ required: ["a"], $ref: "#/required" }, "should lead to a schema"],
    [{ anyOf: [{ $ref: "#" }] }, "anyOf.0.$ref leads back to itself"],
    [{ type: "string", nullable: true }, "nullable is not supported"],
    [{ type: "string", pattern: "(?=a)" }, "pattern cannot be run in linear time"],
    [{ type: "string", pattern: "(?<x>a)\\k<x>" }, "linear time"],
    [{ patternProperties: { "(a)\\1": {} } }, "patternProperties cannot be run"],
  ])("like %j is refused", (written, fault) => {
    expect(faultOfPayloadSchema(written).message).toContain(fault);
  });

  test.each(["onManual", "onHTTP"])("of %s is checked, and is no template", async (type) => {
    expect(await problemsOf(chain({ start: node(type, { schema: { type: "int" } }) }))).toEqual([
      expect.stringContaining('node "start", setting "schema": type should be one of'),
    ]);
    const literal = chain({ start: node(type, { schema: { const: "{{ 1 }}" } }) });
    const payload = type === "onHTTP" ? { body: "{{ 1 }}" } : "{{ 1 }}";
    expect(await outputOf(literal, payload)).toEqual(payload);
  });

  test("runs its patterns in linear time, on values and on keys", () => {
    const [pattern, nearly] = ["^(a+)+$", `${"a".repeat(200)}!`];
    expect(() => requirePayload(nearly, { type: "string", pattern })).toThrow(`"/${pattern}/"`);
    expect(requirePayload("é", { type: "string", pattern: "^\\u00e9$" })).toBe("é");

    const keyed = {
      properties: { aa: { minimum: 2 } },
      patternProperties: { [pattern]: { type: "number" } },
      additionalProperties: false,
    };
    expect(requirePayload({ a: 1, aa: 2 }, keyed)).toEqual({ a: 1, aa: 2 });
    expect(() => requirePayload({ [nearly]: 1 }, keyed)).toThrow("It is not allowed.");
    expect(() => requirePayload({ aaa: "1" }, keyed)).toThrow("At aaa: Its type");
    expect(() => requirePayload({ aa: 1 }, keyed)).toThrow("At aa: 1 is less than 2.");
  });

  test("names only the first fault of a long list", () => {
    expect(() => requirePayload(Array(20_000).fill(1), { items: { type: "string" } })).toThrow(
      /schema\. At \[0\]: Its type "number" is invalid\. Expected "string"\.$/,
    );
  });

  test.each([
    [{ items: { pattern: "a+", format: "email" } }, false],
    [{ items: { uniqueItems: true } }, true],
    [{ items: { $ref: "#" } }, true],
    [{ items: { format: "uri" } }, true],
    [{ patternProperties: { a: {} } }, true],
  ])("like %j has a time limit: %s", (written, mayBeSlow) => {
    expect(linearValidator(written).mayBeSlow).toBe(mayBeSlow);
  });

  test("may refer to itself, whatever its $id", () => {
    const tree = { $id: "urn:tree", type: "object", properties: { "a/b": { $ref: "#" } } };
    expect(() => requirePayload({ "a/b": { "a/b": 1 } }, tree)).toThrow("At a/b.a/b:");
  });
});
