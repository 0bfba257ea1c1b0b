import { readFileSync } from "node:fs";
import path from "node:path";
import { listRouteFiles } from "../cli/init/route-files.ts";

/** Whether the app mounts /api/v1, as `init --gateway` has it do. The file may have been moved to a group. */
export function hasGateway(root: string): boolean {
  return ["app", "src/app"]
    .flatMap((appFolder) => listRouteFiles({ root, appFolder }))
    .filter(({ kind, url }) => kind === "route" && url === "/api/v1/*")
    .some(({ file }) => readFileSync(path.join(root, file), "utf8").includes("nextviz/gateway"));
}
