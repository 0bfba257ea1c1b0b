import { createRequire } from "node:module";
import path from "node:path";
import type * as duckdb from "@duckdb/node-api";
import { findPackage } from "../../engine-process/work/find-package.ts";
import { FlowError, messageOf } from "../../errors.ts";

export type DuckDb = typeof duckdb;

const PACKAGE = "@duckdb/node-api";

let loaded: DuckDb | undefined;

/** No code imports DuckDB by name, so no bundler takes it in and no deployment traces it. */
export function loadDuckDb(lookFrom: readonly string[]): DuckDb {
  loaded ??= requireFrom(findPackage(PACKAGE, lookFrom));
  return loaded;
}

function requireFrom(folder: string | undefined): DuckDb {
  if (folder === undefined) {
    throw new FlowError(
      "NODE_FAILED",
      `Tables need ${PACKAGE}, which is not installed here. It is left out of Vercel functions ` +
        `and standalone builds for its size. Run \`npm install ${PACKAGE}\` where the server runs.`,
    );
  }
  try {
    return createRequire(path.join(folder, "package.json"))(folder);
  } catch (thrown) {
    const [reason] = messageOf(thrown).split("\n");
    const advice = "Install the project's packages again on this machine, with the optional ones.";
    throw new FlowError("NODE_FAILED", `DuckDB could not be loaded: ${reason}. ${advice}`);
  }
}
