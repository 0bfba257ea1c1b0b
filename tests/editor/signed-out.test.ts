import { createSiweMessage } from "viem/siwe";
import { expect, onTestFinished, test, vi } from "vitest";
import { createHttp } from "../../components/api/http.ts";
import { openSession } from "../../components/sign-in/open-session.ts";
import { makeKey, signerOfKey } from "../../components/sign-in/wallet/local-key.ts";
import { makeSite, ORIGIN } from "../gateway/support/site.ts";

test("a 401 asks who is signed in, unless it answers that very question", async () => {
  vi.stubGlobal("fetch", async () => new Response("A proxy's refusal", { status: 401 }));
  onTestFinished(() => void vi.unstubAllGlobals());
  const onSignedOut = vi.fn();
  const http = createHttp("/api/nextviz", { onSignedOut });

  await expect(http.get(http.route("visit"))).rejects.toThrow();
  expect(onSignedOut).not.toHaveBeenCalled();
  await expect(http.get(http.route("runs"))).rejects.toThrow();
  expect(onSignedOut).toHaveBeenCalledOnce();
});

test("a sign-in whose cookie the browser drops says so", async () => {
  const site = makeSite();
  const browser = { keepsCookies: false, cookie: "" };
  vi.stubGlobal("location", new URL(`${ORIGIN}/nextviz`));
  vi.stubGlobal("fetch", async (path, init) => {
    const headers = { ...init.headers, host: "app.test", origin: ORIGIN, cookie: browser.cookie };
    const response = await site.handle(new Request(ORIGIN + path, { ...init, headers }));
    const [cookie] = response.headers.getSetCookie();
    if (cookie && browser.keepsCookies) [browser.cookie] = cookie.split(";");
    return response;
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  const http = createHttp("/api/nextviz", { onSignedOut() {} });
  const signer = signerOfKey(makeKey());
  const signIn = () => openSession(http, { createSiweMessage }, signer);

  await expect(signIn()).rejects.toThrow("Allow cookies for this site");
  browser.keepsCookies = true;
  await expect(signIn()).resolves.toBeUndefined();
});
