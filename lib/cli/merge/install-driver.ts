import { findRepository } from "../../git/repository.ts";
import { applyChange, requireWritable } from "../init/change.ts";
import { DRIVER_ROW, planGitattributes } from "../init/merge-driver.ts";
import { type Report, table } from "../output.ts";
import { registerDriver } from "./driver.ts";

/** `merge --install`: the part of `init` that a fresh clone or a bare folder needs. */
export async function installDriver(root: string): Promise<Report> {
  await findRepository(root);
  const attributes = planGitattributes(root);
  requireWritable(root, attributes);
  const isChanged = await registerDriver(root, { replace: true });
  await applyChange(root, attributes);

  const done = [attributes, { action: isChanged ? "updated" : "kept", ...DRIVER_ROW }];
  const changes = done.map(({ action, file, about }) => ({ action, file, about }));
  return { json: { changes }, text: table(changes.map(Object.values)) };
}
