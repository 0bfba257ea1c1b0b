import { expect, onTestFinished, test, vi } from "vitest";
import { createHttp } from "../../components/api/http.ts";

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
