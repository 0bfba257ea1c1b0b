import { stat } from "node:fs/promises";
import { FlowError } from "../../errors.ts";
import { permitPath } from "../../security/guarded-files.ts";
import type { ShellWork } from "../protocol.ts";
import type { Workplace } from "./workplace.ts";

/** What a command had to leave behind, on the disk of the engine that ran it. */
export function findArtifacts(artifacts: NonNullable<ShellWork["artifacts"]>, place: Workplace) {
  const made = artifacts.map(async ({ path, type }) => {
    const stats = await stat(await permitPath(place, "write", path)).catch(() => undefined);
    if (type === "file" ? stats?.isFile() : stats?.isDirectory()) {
      return { path, size: type === "file" ? (stats?.size ?? 0) : 0 };
    }
    throw new FlowError("NODE_FAILED", `The command did not make the ${type} ${path}.`);
  });
  return Promise.all(made);
}
