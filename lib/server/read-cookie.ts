export function readCookie(headers: Pick<Headers, "get">, name: string): string | undefined {
  const cookies = headers.get("cookie")?.split(/;\s*/);
  return cookies?.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
}
