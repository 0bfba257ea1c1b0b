import { forbidden, unauthorized } from "../auth/refusals.ts";
import type { Call } from "./call.ts";

const ORIGINS = "NEXTVIZ_ORIGIN";

/**
 * The host that a signature must name, and whether the site is known to be https. A client chooses
 * its `Host` header, so only `NEXTVIZ_ORIGIN` stops one from bringing a signature made for elsewhere.
 */
export function ownOrigin({ client }: Pick<Call, "client">): { host: string; isHttps: boolean } {
  const listed = process.env[ORIGINS]?.match(/[^\s,]+/g);
  if (!listed) return client;
  const own = listed.map((each) => URL.parse(each)).find((url) => url?.host === client.host);
  if (own) return { host: own.host, isHttps: own.protocol === "https:" };
  const advice = `${ORIGINS} lists its origins, such as https://example.com.`;
  throw unauthorized(`This site does not take signatures for "${client.host}". ${advice}`);
}

/** A browser adds a cookie to what any page sends, and says in these headers whose page it was. */
export function requireOwnPage({ request: { headers }, client }: Call): void {
  const origin = headers.get("origin");
  const isOtherOrigin = origin !== null && URL.parse(origin)?.host !== client.host;
  const isOtherSite = /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? "");
  if (isOtherOrigin || isOtherSite) {
    throw forbidden("Only this site's own pages may send this request.");
  }
}
