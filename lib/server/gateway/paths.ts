const GATEWAY_URL = /^[a-z]+:\/\/[^/]*\/api\/(v1|nodes|workflows?|credentials)([/?]|$)/;

/** Tells the gateway's requests from a webhook's, without parsing the URL or loading the gateway. */
export function isGatewayUrl(url: string): boolean {
  return GATEWAY_URL.test(url);
}
