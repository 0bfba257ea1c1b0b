import { decodeSegment } from "../decode-segment.ts";
import { methodNotAllowed, notFound } from "../replies.ts";
import type { Guarded, Routes } from "./guards.ts";

interface Match {
  handler: Guarded;
  params: Map<string, string>;
}

type Matcher = (method: string, path: string) => Match;

/**
 * The matcher throws 404 or 405. A fixed segment wins over a parameter, but only for the methods that
 * it takes, so that a flow may be called `list`.
 */
export function matcherOf(routes: Routes): Matcher {
  const table = Object.entries(routes)
    .map(([pattern, handlers]) => ({
      parts: pattern.split("/"),
      handlers: new Map(Object.entries(handlers)),
    }))
    .sort((a, b) => rankOf(a.parts).localeCompare(rankOf(b.parts)));

  return (method, path) => {
    const segments = path.replace(/\/$/, "").split("/");
    const allowed = new Set<string>();
    for (const { parts, handlers } of table) {
      if (!fits(parts, segments)) continue;
      // A catch-all must not turn the 405 of a known path into a 404.
      if (allowed.size > 0 && parts.at(-1)?.startsWith("*")) break;
      const handler = handlers.get(method === "HEAD" ? "GET" : method);
      if (handler) return { handler, params: paramsOf(parts, segments) };
      for (const other of handlers.keys()) allowed.add(other);
    }
    throw allowed.size > 0 ? methodNotAllowed(method, [...allowed]) : notFound();
  };
}

/** A digit for each part: 0 if it is fixed, 1 for `:name` and 2 for `*name`. */
function rankOf(parts: readonly string[]): string {
  return parts.map((part) => [":", "*"].indexOf(part.charAt(0)) + 1).join("");
}

function isParam(part: string): boolean {
  return part.startsWith(":") || part.startsWith("*");
}

function fits(parts: readonly string[], segments: readonly string[]): boolean {
  if (segments.length > parts.length && !parts.at(-1)?.startsWith("*")) return false;
  return parts.every((part, at) => (isParam(part) ? segments[at] : part === segments[at]));
}

function paramsOf(parts: readonly string[], segments: readonly string[]): Map<string, string> {
  const params = new Map<string, string>();
  for (const [at, part] of parts.entries()) {
    if (!isParam(part)) continue;
    const taken = segments.slice(at, part.startsWith("*") ? undefined : at + 1);
    params.set(part.slice(1), decodeSegment(taken.join("/")));
  }
  return params;
}
