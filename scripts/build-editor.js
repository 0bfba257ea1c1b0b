import { execFile } from "node:child_process";
import { mkdir, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { scopeStyles } from "../components/styles/scope-styles.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ROOT_ID = "nextviz-editor";

/** Builds `dist/editor/editor.js`: one module that holds its styles and needs only React. */
export async function buildEditor() {
  await writeStylesModule(scopeStyles(await compileTailwind(), ROOT_ID));
  await build({
    absWorkingDir: ROOT,
    entryPoints: ["components/editor.tsx"],
    outfile: "dist/editor/editor.js",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"', HOST_NODE_ENV: "process.env.NODE_ENV" },
    banner: { js: '"use client";' },
    plugins: [hostReact, walletApart],
  });
}

async function compileTailwind() {
  const manifest = createRequire(import.meta.url).resolve("@tailwindcss/cli/package.json");
  const cli = path.join(path.dirname(manifest), "dist/index.mjs");
  // Minifying also flattens nested rules, which scoping relies on.
  const args = [cli, "--input", "components/styles/editor.css", "--minify"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT });
  return stdout;
}

/** @param {string} css */
async function writeStylesModule(css) {
  const folder = path.join(ROOT, "components/generated");
  await mkdir(folder, { recursive: true });
  await writeFile(
    path.join(folder, "styles.ts"),
    `export const ROOT_ID = "${ROOT_ID}";\nexport const STYLES: string = ${JSON.stringify(css)};\n`,
  );
}

/**
 * Leaves React to the host app. An ES module has no `require`, so a CommonJS dependency that
 * requires React gets a small module that imports it.
 *
 * @type {import("esbuild").Plugin}
 */
const hostReact = {
  name: "host-react",
  setup(bundler) {
    bundler.onResolve({ filter: /^react(-dom)?(\/|$)/ }, ({ path, kind }) =>
      kind === "require-call" ? { path, namespace: "host-react" } : { path, external: true },
    );
    bundler.onLoad({ filter: /^/, namespace: "host-react" }, ({ path }) => ({
      contents: `export * from "${path}";`,
    }));
  },
};

/**
 * Leaves the import of the wallet code to the host app, whose bundler makes a chunk of it.
 *
 * @type {import("esbuild").Plugin}
 */
const walletApart = {
  name: "wallet-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /\/assets\/wallet\.ts$/ }, () => ({
      path: "./assets/wallet.js",
      external: true,
    }));
  },
};
