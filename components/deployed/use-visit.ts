import { useCallback, useState } from "react";
import type { SharedFlow } from "../../lib/gateway/share-protocol.ts";
import type { Visit } from "../../lib/server/editor/viewer-protocol.ts";
import type { EditorActions } from "../../lib/server/editor-protocol.ts";
import { createEditorApi } from "../api/editor-api.ts";
import type { Http } from "../api/http.ts";
import { RefusedError, reasonOf } from "../api/refused-error.ts";
import { usePolled } from "../api/use-polled.ts";
import { addressedShareToken, replaceAddress } from "../shell/address.ts";

const REFRESH_MS = 30_000;

/** Who is signed in. It is asked again now and then, and as soon as a request finds the session ended. */
export function useVisit(apiPath: string, actions: EditorActions) {
  const [api] = useState(() => createEditorApi(apiPath, actions, { onSignedOut: () => reload() }));
  const [linkRefusal, setLinkRefusal] = useState<string>();
  const { http } = api;

  const load = useCallback(
    async (signal: AbortSignal) => {
      const read = () => http.get<Visit>(http.route("visit"), signal);
      const visit = await read();
      const token = addressedShareToken();
      // Whoever signs in next did not open that link.
      if (!visit.viewer) setLinkRefusal(undefined);
      // The token stays in the address until someone is signed in to take it.
      if (!visit.viewer || token === undefined) return visit;
      setLinkRefusal(await followLink(http, token));
      return read();
    },
    [http],
  );
  const { value: visit, error, reload } = usePolled(load, REFRESH_MS);

  return { api, visit, error, linkRefusal, reload };
}

/** Redeems a share link and puts its flow in the address, or gives the reason why it cannot. */
async function followLink(http: Http, token: string): Promise<string | undefined> {
  try {
    const url = http.gateway("workflow-shares", "redeem");
    replaceAddress((await http.post<SharedFlow>(url, { share_token: token })).preset_name);
    return undefined;
  } catch (thrown) {
    // After any other failure the token stays, to be tried again.
    if (thrown instanceof RefusedError && thrown.code === "NOT_FOUND") replaceAddress();
    return reasonOf(thrown);
  }
}
