import type { WebhookAuth } from "../../../nodes/input/on-http.ts";
import type { JsonObject } from "../../data/json.ts";

const SECONDS = "The time in Unix seconds.";

/** The security schemes that a request must meet together, by name. No secret is named. */
export function schemesOf(auth: WebhookAuth): JsonObject {
  const { type } = auth;
  if (type === "bearer" || type === "basic") return { [type]: { type: "http", scheme: type } };
  const schemes = Object.entries(headersOf(auth)).map(([name, description]) => {
    // Two webhooks may sign with one header in different ways.
    const way = type === "hmac" ? [auth.algorithm, auth.timestampHeader && "timed"] : [];
    const key = [type, ...way, name].filter(Boolean).join("-").toLowerCase();
    return [key, { type: "apiKey", in: "header", name, description }];
  });
  return Object.fromEntries(schemes);
}

function headersOf(auth: WebhookAuth): Record<string, string> {
  switch (auth.type) {
    case "github":
      return { "X-Hub-Signature-256": "`sha256=` and the body's HMAC-SHA256 in hex." };
    case "stripe":
      return { "Stripe-Signature": "`t=<seconds>,v1=<HMAC-SHA256 of seconds.body>`" };
    case "slack":
      return {
        "X-Slack-Signature": "`v0=` and the HMAC-SHA256 of `v0:<seconds>:<body>`.",
        "X-Slack-Request-Timestamp": SECONDS,
      };
    case "wallet":
      return {
        "X-User-Address": "The signer's Ethereum address.",
        "X-Signed-Message":
          "`nextviz|<host>|<METHOD>|<path and query>|<hex SHA-256 of the body>|<unix seconds>|<nonce>`",
        "X-Signature": "The message's EIP-191 signature.",
      };
    default: {
      const { header = "X-Signature", algorithm = "sha256", timestampHeader } = auth;
      const signed = timestampHeader ? "`<seconds>.<body>`" : "the body";
      return {
        [header]: `The HMAC-${algorithm.toUpperCase()} of ${signed}, in hex or base64.`,
        ...(timestampHeader && { [timestampHeader]: SECONDS }),
      };
    }
  }
}
