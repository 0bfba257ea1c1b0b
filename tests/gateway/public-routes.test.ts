import { mkdirSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { dictionaryOf } from "../../lib/gateway/dictionary.ts";
import { readNews } from "../../lib/gateway/news.ts";
import { LUCIDE_SHAPES } from "../../lib/generated/icons.ts";
import { writeManifest } from "../../lib/next/write-manifest.ts";
import { issueOfTranslations } from "../../lib/node/translations.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { apiOf } from "./support/api.ts";
import { makeSite, nobody, owner, stranger } from "./support/site.ts";

describe("icons", () => {
  const iconOf = async (icon) => {
    const site = makeSite({ "nodes/m.module.json": { icon, code: "return 1" } });
    return site.send(nobody, "GET", "/api/v1/components/modules/m/icon");
  };

  test.each([
    ["rocket", LUCIDE_SHAPES.get("rocket")],
    ["👩🏽‍🔧", ">👩🏽‍🔧</text>"],
    ["</text><script>alert(1)</script>🧮", ">🧮</text>"],
    ["<svg onload=alert(1)>", LUCIDE_SHAPES.get("cog")],
    ["constructor", LUCIDE_SHAPES.get("cog")],
  ])("%s is drawn with no script", async (icon, content) => {
    const reply = await iconOf(icon);
    expect(reply.headers.get("content-type")).toMatch(/^image\/svg\+xml/);
    expect(reply.headers.get("content-security-policy")).toBe("default-src 'none'; sandbox");
    const svg = await reply.text();
    expect(svg).toContain(content);
    expect(svg).not.toContain("alert");
  });

  test("each built-in node's icon is Lucide's, and an unknown type has none", async () => {
    const site = makeSite();
    for (const { type, icon } of (
      await site.project.engine().registry.nodes()
    ).definitions.values()) {
      if (icon) expect(LUCIDE_SHAPES.get(icon), type).toMatch(/^(<\w+( \w+='[^'<>]+')+\/>)+$/);
    }
    expect(await site.status(nobody, "GET", "/api/v1/components/nodes/f/icon")).toBe(404);
  });
});

describe("dictionaries", () => {
  const shout = (translations) => `import { defineNode, z } from "nextviz";
    export default defineNode({
      type: "shout", category: "processing", description: "Upper-cases a text.",
      settings: z.object({ text: z.string().describe("What to shout"), maxLength: z.number() }),
      translations: ${JSON.stringify(translations)},
      execute: ({ text }) => text,
    });`;
  const FILES = {
    "nodes/shout.ts": shout({
      de: { label: "Rufen", settings: { text: { label: "Wortlaut" } } },
      "de-AT": { label: "Plärren" },
    }),
    "nodes/m.module.json": { code: "return 1", translations: { de: { description: "Gibt 1." } } },
  };
  const AUSTRIAN = {
    label: "Plärren",
    description: "Upper-cases a text.",
    settings: {
      text: { label: "Wortlaut", description: "What to shout" },
      maxLength: { label: "Max length", description: "" },
    },
  };

  test("each text falls back from de-AT to de, then to English", async () => {
    const { get } = apiOf(makeSite(FILES), nobody);
    const { body } = await get("/localization/de_at");
    expect([body.shout, body["module:m"].description]).toEqual([AUSTRIAN, "Gibt 1."]);
    expect((await get("/localization/de-CH")).body.shout.label).toBe("Rufen");
    expect(await get("/localization/xx")).toEqual(await get("/localization/en"));
    expect((await get("/localization/..%2Fflows")).status).toBe(400);
  });

  test("they reach a production build", async () => {
    const { root, path } = makeProject(FILES);
    mkdirSync(path("node_modules"));
    symlinkSync(process.cwd(), path("node_modules/nextviz"), "junction");
    const { openRegistry } = await import(pathToFileURL(await writeManifest(root, {})).href);
    const { definitions } = await openRegistry().nodes();
    expect(dictionaryOf(definitions.values(), "de-AT").shout).toEqual(AUSTRIAN);
  });

  test("a slip in them is named", async () => {
    const project = makeProject({ "nodes/shout.ts": shout({ de: { settings: { txet: {} } } }) });
    const [{ message }] = (await project.engine().registry.nodes()).problems;
    expect(message).toBe('"translations.de": There is no setting "txet". Did you mean "text"?');
    expect(issueOfTranslations({ German: {} }).message).toMatch(/language tag/);
    expect(issueOfTranslations({ de: { lable: "x" } }).message).toMatch(/"label"/);
  });
});

test("news is empty, a setting or a file, and has only the public keys", async () => {
  const item = { title: "Moved", url: "https://example.com/", date: "2026-03-01" };
  const site = makeSite({ "news.json": `\ufeff${JSON.stringify([{ ...item, draft: "ours" }])}` });
  const newsWith = async (setting) => {
    vi.stubEnv("NEXTVIZ_NEWS", setting);
    return (await apiOf(site, nobody).get("/news")).body;
  };
  expect(await newsWith("")).toEqual([]);
  expect(await newsWith("news.json")).toEqual([item]);
  expect(await newsWith(JSON.stringify([item]))).toEqual([item]);
  vi.stubEnv("NEXTVIZ_NEWS", '[{ "title": "x", "url": "javascript:alert(1)" }]');
  await expect(readNews(site.project.root)).rejects.toThrow("[0].url");
});

test("favourites are a bounded list of each user's own", async () => {
  const site = makeSite();
  const [api, path] = [apiOf(site, stranger), "/user/state/favorite_presets"];
  await api.put(path, ["z", "f", "z"]);
  for (const body of [{}, [1], ["x".repeat(201)], Array(201).fill("f")]) {
    expect((await api.put(path, body)).status).toBe(400);
  }
  expect([(await api.get(path)).body, (await apiOf(site, owner).get(path)).body]).toEqual([
    ["z", "f"],
    [],
  ]);
});

test("variables show no secret's value, and the summary counts the day's runs", async () => {
  const keep = (key, value) => node("global", { operation: "set", key, value });
  const site = makeSite({
    ".env.nextviz": "API_KEY=a-value-that-must-not-show",
    "flows/g.json": chain({
      a: keep("copy", "{{ secrets.API_KEY }}"),
      b: keep("count", 2),
      c: node("fail", { message: "No." }),
    }),
  });
  await Promise.all([site.project.run("f"), site.project.run("g")]);
  const api = apiOf(site, owner);
  expect((await api.get("/variables")).body).toEqual([
    { name: "API_KEY", kind: "secret", is_set: true },
    { name: "copy", kind: "global" },
    { name: "count", kind: "global", value: 2 },
  ]);
  expect((await api.get("/dashboard/summary")).body).toMatchObject({
    flows: 2,
    invalid_flows: 0,
    pending_approvals: 0,
    last_24_hours: { runs: 2, failures: 1 },
  });
});
