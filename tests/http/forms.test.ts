import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { handleRequest } from "../../lib/server/handle-request.ts";
import { cli, cliJson, eventually } from "../support/cli.ts";
import { chain, node, set } from "../support/flows.ts";
import { makeProject, problemsOf } from "../support/project.ts";

const ADDRESS = "http://app.test/shop/api/nextviz/main";
const BROWSER = { accept: "text/html,application/xhtml+xml,*/*;q=0.8" };
const JSON_CLIENT = { accept: "application/json" };
const JSON_BODY = { "content-type": "application/json" };
const FORM_BODY = { "content-type": "application/x-www-form-urlencoded" };

/** A project whose flow `main` is a form and then `steps`, served under a base path. */
function site(settings, steps = { echo: set("{{ input.form_data }}") }, isDevelopment = false) {
  const flow = chain({ form: node("onForm", settings), ...steps });
  const project = makeProject({ "flows/main.json": flow });
  const send = (init = {}, url = ADDRESS) =>
    handleRequest(new Request(url, init), { project: project.engine(), isDevelopment });
  return {
    project,
    send,
    submit: (answers, headers = {}) =>
      send({ method: "POST", headers, body: new URLSearchParams(answers) }),
    runs: () => project.engine().history.list({ limit: 100 }),
  };
}

const waitingFor = (fields) => site({ fields, responseMode: "after_workflow" });

describe("the page", () => {
  test("escapes every setting, and takes none as a template", async () => {
    const text = '"><script>{{ 1 + 1 }}';
    const fields = [
      { name: "a", label: text, placeholder: text },
      { name: "b", type: "dropdown", options: [text] },
    ];
    const reply = await site({ title: text, description: text, submitLabel: text, fields }).send();
    const page = await reply.text();
    expect(reply.headers.get("content-type")).toBe("text/html; charset=utf-8");
    expect(reply.headers.get("content-security-policy")).toMatch(/^default-src 'none'; /);
    expect(page).toContain("<h1>&quot;&gt;&lt;script&gt;{{ 1 + 1 }}</h1>");
    expect(page).not.toContain("<script");
  });

  test("answers HEAD, and names its methods to any other", async () => {
    const { send } = site({});
    expect((await send({ method: "HEAD" })).status).toBe(200);
    expect((await send({ method: "PUT" })).headers.get("allow")).toBe("GET, HEAD, POST");
  });

  test("comes back with what was typed, less the password, and starts no run", async () => {
    const { submit, runs } = site({
      fields: [
        { name: "email", type: "email" },
        { name: "pin", type: "password" },
      ],
    });
    const reply = await submit({ email: '"><b>', pin: "open sesame" });
    const page = await reply.text();
    expect(reply.status).toBe(400);
    expect(page).toContain('value="&quot;&gt;&lt;b&gt;"');
    expect(page).not.toContain("sesame");
    expect(await runs()).toEqual([]);
  });

  test.each([
    [false, "This form is not working just now."],
    [true, "A dropdown needs at least one option."],
  ])("of a broken flow, in development %s, says %j", async (isDevelopment, said) => {
    const { send } = site({ fields: [{ name: "size", type: "dropdown" }] }, {}, isDevelopment);
    const reply = await send({ headers: BROWSER });
    const page = await reply.text();
    expect(reply.status).toBe(500);
    expect(page).toContain(said);
    expect(page.includes("flows/main.json")).toBe(isDevelopment);
  });
});

describe("an answer", () => {
  async function answer(field, sent) {
    const { submit } = waitingFor([{ name: "x", label: "It", options: ["S", "L"], ...field }]);
    return (await submit(sent === undefined ? {} : { x: sent }, JSON_CLIENT)).json();
  }

  test.each([
    ["text", " Zoë 🙂 ", " Zoë 🙂 "],
    ["text", "  ", null],
    ["text", undefined, null],
    ["password", "  ", "  "],
    ["textarea", "a\r\nb\rc\n", "a\nb\nc\n"],
    ["email", " o'neil+tag@example.co.uk ", "o'neil+tag@example.co.uk"],
    ["number", "0", 0],
    ["number", "-.5e1", -5],
    ["number", "9007199254740991", 9007199254740991],
    ["number", "-009007199254740993", "-9007199254740993"],
    ["number", "", null],
    ["date", "2028-02-29", "2028-02-29"],
    ["dropdown", "L", "L"],
    ["checkbox", "on", true],
    ["checkbox", "false", false],
    ["checkbox", undefined, false],
  ])("to %s of %j is %j", async (type, sent, value) => {
    expect(await answer({ type }, sent)).toEqual({ x: value });
  });

  test.each([
    ["email", ["ada", "ada@example", "a@b.c, d@e.f", "a@b.c\nBcc: d@e.f"], "must be an address"],
    ["number", ["1,5", "0x10", "NaN", "Infinity", "1 2", "-"], "must be a number"],
    ["number", ["1e999"], "is too large"],
    ["date", ["2100-02-29", "2030-04-31", "2030-13-01", "31/01/2030"], "must be a real date"],
    ["dropdown", ["M", "s"], "must be one of the options"],
    ["checkbox", ["perhaps"], "must be true or false"],
  ])("to %s is none of %j", async (type, refused, message) => {
    for (const sent of refused) {
      expect((await answer({ type }, sent)).error.fields.x, sent).toContain(`It ${message}`);
    }
  });

  test.each([
    ["text", " ", "It is required."],
    ["dropdown", "", "It is required."],
    ["checkbox", undefined, "It must be ticked."],
  ])("to a required %s is not %j", async (type, sent, message) => {
    expect(await answer({ type, required: true }, sent)).toEqual({
      error: { code: "INVALID_INPUT", message, fields: { x: message } },
    });
  });
});

describe("a body", () => {
  const fields = [
    { name: "constructor" },
    { name: "count", type: "number" },
    { name: "agreed", type: "checkbox" },
  ];
  const post = (headers, body) => waitingFor(fields).send({ method: "POST", headers, body });
  const multipart = (entries) => {
    const form = new FormData();
    for (const [name, value] of Object.entries(entries)) form.append(name, value);
    return form;
  };

  test.each([
    ["urlencoded", FORM_BODY, "count=12345678901234567890&agreed=on&admin=1"],
    ["multipart", {}, multipart({ count: "12345678901234567890", agreed: "on", admin: "1" })],
    ["JSON", JSON_BODY, '{"count":12345678901234567890,"agreed":true,"admin":1}'],
  ])("that is %s gives the form's fields and no others", async (_kind, headers, body) => {
    expect(await (await post(headers, body)).text()).toBe(
      '{"constructor":null,"count":"12345678901234567890","agreed":true}',
    );
  });

  test("has a file for a field of that type, which the page asks for as multipart", async () => {
    const { send } = waitingFor([
      { name: "sheet", type: "file", required: true },
      { name: "count", type: "number" },
    ]);
    const upload = (entries, headers = JSON_CLIENT) =>
      send({ method: "POST", headers, body: multipart(entries) });
    const sheet = new File(["n"], "a.csv", { type: "text/csv" });
    expect(await (await send()).text()).toMatch(/enctype="multipart\/form-data">.*type="file"/s);
    expect((await (await upload({ sheet })).json()).sheet).toEqual({
      filename: "a.csv",
      $binary: "bg==",
      contentType: "text/csv",
      size: 1,
    });
    expect(await (await upload({ sheet, count: "x" }, BROWSER)).text()).toContain(
      "Choose it again.",
    );
    for (const [sent, message] of [
      [new File([], ""), "sheet is required."],
      ["private.csv", "sheet must be a file, sent as multipart/form-data."],
    ]) {
      expect((await (await upload({ sheet: sent })).json()).error.message).toBe(message);
    }
  });

  test.each([
    ["a repeated key", { ...FORM_BODY, ...JSON_CLIENT }, "count=1&count=2", "only one value"],
    ["a file", JSON_CLIENT, multipart({ count: new File(["1"], "1.txt") }), "cannot be a file"],
    ["a list", JSON_BODY, "[]", "form fields or a JSON object"],
    ["broken JSON", JSON_BODY, "{", "The body cannot be read"],
  ])("with %s is refused", async (_what, headers, body, message) => {
    const reply = await post(headers, body);
    expect(reply.status).toBe(400);
    expect((await reply.json()).error.message).toContain(message);
  });
});

describe("the reply", () => {
  const fields = [{ name: "city", required: true }];

  test("is a redirect to a thank-you page under the same base path, once the run is stored", async () => {
    const { project, send, submit } = site({ fields });
    const reply = await submit({ city: "Oslo" });
    const runId = reply.headers.get("x-nextviz-run-id");
    const store = await project.engine().stores.get();
    const [start] = await store.readJournal(runId);
    expect(reply.status).toBe(303);
    expect(JSON.parse(start).value).toEqual({
      form_data: { city: "Oslo" },
      submitted_at: expect.stringMatching(/^\d{4}-.*Z$/),
    });

    const next = new URL(reply.headers.get("location"), ADDRESS).href;
    expect(next).toBe(`${ADDRESS}?submitted`);
    expect(await (await send({}, next)).text()).toContain("<h1>Thank you</h1>");
  });

  test("is 503 with the answers kept, and no thanks, when the run cannot be stored", async () => {
    const { project, submit } = site({ fields });
    vi.spyOn(project.engine(), "commit").mockRejectedValueOnce(new Error("the disk is full"));
    const reply = await submit({ city: "Oslo" }, BROWSER);
    expect(reply.status).toBe(503);
    expect(await reply.text()).toContain('value="Oslo"');
  });

  test("is 429 past the rate limit, which counts neither visits nor mistakes", async () => {
    const { send, submit } = site({ fields, rateLimit: 1 });
    await send();
    await submit({});
    expect((await submit({ city: "Oslo" })).status).toBe(303);
    const reply = await submit({ city: "Bergen" }, BROWSER);
    expect([reply.status, reply.headers.has("retry-after")]).toEqual([429, true]);
    expect(await reply.text()).toContain('value="Bergen"');
  });

  test("is what a respond node says, even to a browser", async () => {
    const steps = { reply: node("respond", { status: 500, body: "Sold out" }) };
    const reply = await site({ responseMode: "after_workflow" }, steps).submit({}, BROWSER);
    expect([reply.status, await reply.text()]).toEqual([500, "Sold out"]);
  });

  test("to a failed run is a page for a browser and JSON for others, with no internals", async () => {
    const steps = { fail: node("fail", { message: "The ledger is locked" }) };
    const { submit } = site({ responseMode: "after_workflow" }, steps);
    const reply = await submit({}, BROWSER);
    const page = await reply.text();
    expect(reply.status).toBe(500);
    expect(page).toContain(`Reference: ${reply.headers.get("x-nextviz-run-id")}`);
    expect(page).not.toContain("ledger");
    expect((await (await submit({})).json()).error.code).toBe("NODE_FAILED");
  });
});

describe("a password", () => {
  const PASSWORD = "tr0ub4dor-horse";
  const fields = [{ name: "pin", type: "password" }];
  const payload = { form_data: { pin: PASSWORD } };
  const steps = {
    gate: node("set", { value: "Key: {{ input.form_data.pin }}" }, { needsUserApproval: true }),
    keep: node("global", { operation: "set", key: "last" }),
    log: node("logData"),
    measure: set("{{ input.length }}"),
  };

  test.each([
    ["the form", ({ submit }) => submit({ pin: PASSWORD })],
    ["executeFlow", ({ project }) => project.run("main", payload)],
    ["the CLI", ({ project }) => cli(project, "run", "main", "--payload", JSON.stringify(payload))],
  ])("from %s reaches the flow after a wait, and is stored nowhere", async (_by, start) => {
    const form = site({ fields }, steps);
    await start(form);
    const { runId } = await eventually(async () => {
      const [run] = await form.runs();
      expect(run.status).toBe("waiting");
      return run;
    });

    const run = await cliJson(form.project, "runs", "approve", runId);
    expect(run.payload.form_data).toEqual({ pin: "[masked]" });
    expect(run.nodes.log.output).toBe("Key: [masked]");
    expect(run.output).toBe(`Key: ${PASSWORD}`.length);

    const folder = form.project.path(".nextviz");
    const stored = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => readFileSync(path.join(parentPath, name), "latin1"))
      .join();
    expect(stored).toContain("Key: [masked]");
    expect(stored).not.toContain(PASSWORD);
  });
});

describe("check", () => {
  test.each([
    [{ fields: [{ name: "a" }, { name: "a" }] }, 'Another field is named "a".'],
    [{ fields: [{ name: "a", type: "dropdown", options: [] }] }, "needs at least one option"],
    [{ fields: [{ name: "first name" }] }, "Use only letters"],
    [{ path: "orders/:id" }, 'with no ":" parts'],
  ])("refuses %j", async (settings, message) => {
    expect(await problemsOf(chain({ form: node("onForm", settings) }))).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test.each(["onHTTP", "onForm"])("refuses, once, an address shared with %s", async (type) => {
    const { project } = site({});
    project.write("flows/other.json", chain({ hook: node(type, { path: "main" }) }));
    const { exitCode, stdout, stderr } = await cli(project, "check");
    expect(exitCode).toBe(2);
    expect((stdout + stderr).match(/main is taken by node "form"/g)).toHaveLength(1);
  });
});
