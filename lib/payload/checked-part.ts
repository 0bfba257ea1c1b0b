/** The part of a request that a webhook's `schema` describes. A CORS preflight has none. */
export function checkedPart(method: string): "body" | "query" | undefined {
  if (method === "OPTIONS") return undefined;
  return method === "GET" || method === "HEAD" ? "query" : "body";
}

/** What a payload is taken for when it names none of its webhook's methods. */
export function usualMethod(methods: readonly string[]): string {
  const firstWith = (part: string) => methods.find((method) => checkedPart(method) === part);
  return firstWith("body") ?? firstWith("query") ?? "OPTIONS";
}
