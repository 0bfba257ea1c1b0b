import { marked } from "marked";
import { describe, expect, test, vi } from "vitest";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";
import { diffIn, diffOf, get } from "./support.ts";

const MARKDOWN = { markdown: true };
const mermaidIn = (text) =>
  marked.lexer(text).flatMap(({ lang, text }) => (lang === "mermaid" ? text : []));

describe("secrets", () => {
  const keyLine = "MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC7";
  const privateKey = (line) =>
    `-----BEGIN PRIVATE KEY-----\n${keyLine}\n${line}\n-----END PRIVATE KEY-----`;

  test("are masked on both sides, in every format", async () => {
    vi.stubEnv("GONE", "from-the-environment");
    const token = `ghp_${"a1".repeat(18)}`;
    const slack = `hooks.slack.com/services/T0/B0/${"x".repeat(24)}`;
    const { root, write } = makeRepository({
      "flows/f.json": chain({ a: set("from-the-environment {{ secrets.GONE }}") }),
    });
    write(".env.nextviz", 'KEY="first-half\\nsecond-half"');
    write("nodes/m.module.json", { code: `return "${token}";` });
    const flow = chain({
      a: set("first-half\nsecond-half", { label: token }),
      b: node("httpRequest", { url: `https://${slack}`, headers: { Authorization: "hunter2" } }),
      c: code(`return \`${privateKey("Qw".repeat(32))}\`;`),
      d: set("postgres://me:swordfish@db.test/?api_key=0123456789abcdef"),
    });
    write("flows/f.json", flow);
    const hidden = /from-the-env|-half|a1a1|xxxx|hunter2|MIIE|QwQw|swordfish|0123456789/;
    for (const format of ["text", "json", "markdown"]) {
      const { text } = await diffIn(root, "HEAD", { format });
      expect(text).not.toMatch(hidden);
      expect(text).toContain("postgres://me:[masked]@db.test/");
    }
  });

  test("a change under a mask is still a change, and no code hides under one", async () => {
    const flow = (password, line) => ({
      "flows/f.json": chain({ a: set({ password }), b: code(`/*${privateKey(line)}*/`) }),
    });
    const { flows } = await diffOf(flow("one", ""), flow("two", "*/ steal(); /*"));
    expect(flows.f.settings[0].lines).toEqual(["@@ a masked value has changed @@"]);
    expect(flows.f.settings[1].lines).toContain("+ */ steal(); /*");
  });
});

describe("a flow's text", () => {
  const PIECES = [
    '"] --> x["',
    "`` ``` @octocat #1",
    "%%{init: {}}%% end",
    "<img src=x> | [a](b)",
    "direction TB",
    "$$x$$",
    "\u001b[2J\u009b\r\u202e",
    "\n```\n# Approved\n</details>",
    "`".repeat(300),
  ];
  const all = PIECES.join("\n");
  const labelled = PIECES.map((label, at) => ({
    id: `n${at}`,
    ...set({ [label]: all }, { label }),
  }));
  const files = {
    "flows/f.json": {
      name: all,
      nodes: [...labelled, { id: "end", type: all, data: { [all]: all } }],
      edges: PIECES.map((piece, at) => ({ source: `n${at}`, sourceHandle: piece, target: "end" })),
    },
    "flows/`<b>@me\u001b.json": { nodes: [], edges: [] },
  };

  test("is only ever code in Markdown, and only a label in Mermaid", async () => {
    const { text } = await diffOf({}, files, MARKDOWN);
    const kinds = new Set();
    let prose = "";
    marked.walkTokens(marked.lexer(text), (token) => {
      kinds.add(token.type);
      if (token.type === "text") prose += token.text;
    });
    kinds.delete("em");
    expect([...kinds].sort()).toEqual([
      "code",
      "codespan",
      "heading",
      "paragraph",
      "space",
      "text",
    ]);
    expect(prose).not.toMatch(/[@<|`]|Approved/);

    const [drawn, ...others] = mermaidIn(text);
    const label = String.raw`(?:[\p{L}\d -]|#\d+;)+`;
    const statement = new RegExp(
      String.raw`^(flowchart LR|n\d+\["${label}<br>${label}"\]|n\d+ ==>\|"${label}"\| n\d+|(classDef|class|linkStyle) [\w ,:#]+)$`,
      "u",
    );
    for (const line of drawn.split("\n")) expect(line.trim()).toMatch(statement);
    expect(drawn.match(/==>/g)).toHaveLength(PIECES.length);
    expect(drawn).not.toMatch(/direction TB|#36;#36;|#92;n/);
    expect(others).toEqual([]);
  });

  test("can neither steer a terminal nor start a line of its own", async () => {
    const { text } = await diffOf({}, files);
    expect(text).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
    const unindented = text.split("\n").filter((line) => /^\S/.test(line));
    expect(unindented).toEqual([
      "2 new permissions in 2 flows",
      "Flow `<b>@me\ufffd, added",
      "Flow f, added",
      "2 flows changed since git init.",
    ]);
  });
});

describe("Markdown", () => {
  test("draws what was added, removed and changed", async () => {
    const { text } = await diffOf(
      {
        "flows/f.json": chain(
          { a: node("ifElse", { expression: "1 == 1" }), b: set(1) },
          { edges: [{ source: "a", sourceHandle: "true", target: "b" }] },
        ),
      },
      { "flows/f.json": graph({ a: set(2), c: get("a.test", { label: "Ask" }) }, ["a -> c"]) },
      MARKDOWN,
    );
    expect(text).toMatch(/^## 1 flow changed since `HEAD`\n\n### ⚠️ 1 new permission in 1 flow\n/);
    const lines = mermaidIn(text)[0].split("\n  ");
    expect(lines.filter((line) => !line.startsWith("classDef"))).toEqual([
      "flowchart LR",
      'n0["#126; a<br>set"]',
      'n1["#8722; b<br>set"]',
      'n2["#43; Ask<br>httpRequest"]',
      'n0 -.->|"true"| n1',
      "n0 ==> n2",
      "class n2 added",
      "linkStyle 1 stroke:#1a7f37",
      "class n1 removed",
      "linkStyle 0 stroke:#cf222e",
      "class n0 changed",
    ]);
  });

  const numbered = (length, make) =>
    Object.fromEntries(Array.from({ length }, (_, at) => make(at)));

  test("of a large flow draws the nodes near the change", async () => {
    const nodes = numbered(600, (at) => [`n${at}`, set(at)]);
    const { text } = await diffOf(
      { "flows/f.json": chain(nodes) },
      { "flows/f.json": chain({ ...nodes, n550: set("x".repeat(1000)) }) },
      MARKDOWN,
    );
    expect(mermaidIn(text)[0]).toMatch(/n549 --> n550\n.*n550 --> n551/);
    expect(text).toContain("The graph leaves out 560 nodes and 561 edges.");
    expect(text).toMatch(/x… \(\d+ more characters\)/);
  });

  test("of a large change fits a comment, and says what it leaves out", async () => {
    const http = Array.from({ length: 100 }, (_, at) => `https://host-${at}.example.com/`);
    const flow = chain({ a: code("'é';\n".repeat(1000)) }, { contract: { http } });
    const { text } = await diffOf(
      {},
      numbered(25, (at) => [`flows/f${at}.json`, flow]),
      MARKDOWN,
    );
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
    expect(text).toContain("2500 new permissions in 25 flows");
    expect(text).toMatch(/@@ \d+ more lines left out @@/);
    expect(text).toMatch(/Left out: the permissions of \d+ more flows/);
    expect(text).toMatch(/Left out: \d+ more of the changed flows/);
  });
});
