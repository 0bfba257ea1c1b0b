import type { RouteFile } from "./route-files.ts";

/** One of the gateway's route files. */
export interface GatewayMount {
  /** Its folder, up to any catch-all. */
  base: string;
  /** Whether it answers the base itself, what is below it, or both. */
  tail: "" | "/[...path]" | "/[[...path]]";
  about: string;
}

export const GATEWAY_MOUNTS: readonly GatewayMount[] = [
  { base: "api/v1", tail: "/[...path]", about: "the gateway" },
  { base: "api/nodes", tail: "", about: "the API for node types" },
  { base: "api/workflows", tail: "/[[...path]]", about: "the API for flows and runs" },
  { base: "api/workflow", tail: "/[...path]", about: "the API for saving and executing" },
  { base: "api/credentials", tail: "/[[...path]]", about: "the API for credentials" },
];

/**
 * Which of the two Next.js would prefer at the addresses that both answer, if there are any. Where
 * it could prefer neither, and so would refuse to build, the mount is `"in its way"` too.
 */
export function meetingOf(
  { base, tail }: GatewayMount,
  { file, kind, url }: RouteFile,
): "in its way" | "behind it" | undefined {
  const [fixed, segments] = [base.split("/"), url.split("/").slice(1)];
  // A page such as `[...slug]` matches every address, and means none under /api.
  if (kind === "layout" || (kind === "page" && segments[0] !== "api")) return undefined;

  let isLooser = false;
  for (const [at, name] of fixed.entries()) {
    const segment = segments[at];
    if (segment === "*") return "in its way";
    if (segment?.startsWith("[")) isLooser = true;
    else if (segment !== name) return undefined;
  }
  const rest = segments.slice(fixed.length).join("/");
  const answersBase = rest === "" || (rest === "*" && file.includes("[[..."));
  const isShared = (answersBase && tail !== "/[...path]") || (rest !== "" && tail !== "");
  if (!isShared) return undefined;
  return isLooser || rest === "" || rest === "*" ? "in its way" : "behind it";
}
