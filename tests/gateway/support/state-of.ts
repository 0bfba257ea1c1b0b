import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/** Every row of a world's store and every file of its project, but the nonces of signed requests. */
export async function stateOf({ db, project }) {
  // A run shows its last status a moment before its process has let go of it.
  await project.engine().idle();
  await project.engine().flush();
  const tables = db.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
  const rows = tables
    .filter((table) => table !== "nonces")
    .map((table) => [table, db.prepare(`select * from ${table}`).all()]);
  const files = readdirSync(project.root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.startsWith("store.db"))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .map((file) => [file, readFileSync(file, "latin1")]);
  return Object.fromEntries([...rows, ...files]);
}
