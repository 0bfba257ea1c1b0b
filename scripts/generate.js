// Writes lib/generated/: the lists of nodes, providers and icons, and as strings the code that runs elsewhere.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { SDK_PACKAGES } from "../lib/node/sdk-packages.js";
import { listIcons } from "./list-icons.js";
import { listProviders } from "./list-providers.js";

const { resolve } = createRequire(import.meta.url);

const QUICKJS = "@jitl/quickjs-wasmfile-release-sync";
const GUEST_MODULES = ["bytes", "fetch", "intl", "random", "report", "tasks", "url"];
const CATEGORIES = ["input", "processing", "routing", "output", "validation", "integration"];

/** @type {import("esbuild").BuildOptions} */
const FOR_NODE = { format: "cjs", platform: "node", mainFields: ["module", "main"] };

export async function generate() {
  await mkdir("lib/generated", { recursive: true });
  await generateNodeList();
  await write("providers.ts", await listProviders());
  await write("icons.ts", await listIcons());
  await generateGuest();
  await generateChatPage();
  await generateSandbox();
  await generateEngine();
}

/** A file in one of the category folders of nodes/ is a built-in node. */
async function generateNodeList() {
  const files = [];
  for (const category of CATEGORIES) {
    const names = (await readdir(`nodes/${category}`)).filter((name) => name.endsWith(".ts"));
    files.push(...names.sort().map((name) => `nodes/${category}/${name}`));
  }
  const entries = await Promise.all(
    files.map(async (file, at) => {
      const hash = createHash("sha256")
        .update(await readFile(file))
        .digest("hex")
        .slice(0, 32);
      return `  { file: "${file}", hash: "${hash}", definition: node${at} },`;
    }),
  );
  await write("built-in-nodes.ts", [
    'import type { NodeDefinition } from "../node/define-node.ts";',
    ...files.map((file, at) => `import node${at} from "../../${file}";`),
    "export const BUILT_IN_NODES: { file: string; hash: string; definition: NodeDefinition }[] = [",
    ...entries,
    "];",
  ]);
}

async function generateGuest() {
  const modules = GUEST_MODULES.map(async (name) => [name, await bundleGuest(name)]);
  const sources = Object.fromEntries(await Promise.all(modules));
  await write("guest.ts", [
    `export const PRELUDE: string = ${JSON.stringify(await bundleGuest("prelude"))};`,
    `export const GUEST_MODULES: Record<string, string> = ${JSON.stringify(sources)};`,
  ]);
}

/**
 * An expression whose value is the file's default export.
 * @param {string} name
 */
async function bundleGuest(name) {
  const contents = `import main from "./lib/sandbox/guest/${name}.ts"; exported = main;`;
  const code = await bundle({ stdin: { contents, resolveDir: "." }, format: "esm" });
  return `(exported => { "use strict"; ${code} return exported; })()`;
}

async function generateChatPage() {
  const script = await bundle({ entryPoints: ["components/chat/page/main.ts"], format: "esm" });
  // In a page, "<!--" would change where the script is taken to end.
  const inline = script.replaceAll("<!--", "<\\x21--");
  const styles = await bundle({ entryPoints: ["components/chat/page/page.css"] });
  await write("chat-page.ts", [
    `export const CHAT_SCRIPT: string = ${JSON.stringify(inline)};`,
    `export const CHAT_STYLES: string = ${JSON.stringify(styles)};`,
  ]);
}

async function generateSandbox() {
  const loader = `${QUICKJS}/emscripten-module`;
  const worker = await bundle({
    entryPoints: ["lib/sandbox/worker/main.ts"],
    ...FOR_NODE,
    // The loader's CommonJS build, since its ES module needs to know its own file.
    alias: { [loader]: resolve(loader) },
  });
  const wasm = await readFile(resolve(`${QUICKJS}/wasm`));
  await write("sandbox.ts", [
    `export const WORKER_SOURCE: string = ${JSON.stringify(worker)};`,
    `export const INTERPRETER_BASE64: string = "${wasm.toString("base64")}";`,
  ]);
}

/** The engine holds the source of an agent's loop, and of the process of a node with its own dependencies. */
async function generateEngine() {
  const api = {
    entryPoints: ["lib/node/api.ts"],
    ...FOR_NODE,
    format: /** @type {const} */ ("esm"),
  };
  const { metafile } = await build({ ...api, bundle: true, write: false, metafile: true });
  const names = Object.values(metafile.outputs).flatMap(({ exports }) => exports);
  const runner = await bundle({
    entryPoints: ["lib/engine-process/package-runner/main.ts"],
    ...FOR_NODE,
  });
  await write("package-runner.ts", [
    `export const NODE_API_NAMES: string[] = ${JSON.stringify(names)};`,
    `export const PACKAGE_RUNNER_SOURCE: string = ${JSON.stringify(runner)};`,
  ]);
  const loop = await bundle({
    entryPoints: ["lib/agent/loop/main.ts"],
    ...FOR_NODE,
    format: "esm",
    external: SDK_PACKAGES,
  });
  await write("agent-loop.ts", [
    `export const AGENT_LOOP_SOURCE: string = ${JSON.stringify(loop)};`,
  ]);
  const engine = await bundle({ entryPoints: ["lib/engine-process/main.ts"], ...FOR_NODE });
  await write("engine.ts", [`export const ENGINE_SOURCE: string = ${JSON.stringify(engine)};`]);
}

/** @param {import("esbuild").BuildOptions} options */
async function bundle(options) {
  const settings = { bundle: true, minify: true, target: "es2022", ...options };
  const { outputFiles } = await build({ ...settings, write: false });
  return outputFiles.map(({ text }) => text).join("");
}

/**
 * @param {string} name
 * @param {string[]} lines
 */
function write(name, lines) {
  const content = ["// Written by scripts/generate.js. Do not edit.", ...lines, ""].join("\n");
  return writeFile(`lib/generated/${name}`, content);
}
