import { useMemo } from "react";
import type {
  ClaimApproval,
  EngineChoice,
  EngineShare,
  EngineToken,
  EngineView,
  NewEngine,
} from "../../lib/gateway/engine-protocol.ts";
import type { KillSwitchView } from "../../lib/gateway/kill-switch-protocol.ts";
import type { Http } from "../api/http.ts";
import { useProject } from "../state/hooks.ts";

export function useEnginesApi() {
  const http = useProject((project) => project.api.http);
  return useMemo(() => createEnginesApi(http), [http]);
}

function createEnginesApi({ gateway, get, post, put, delete: remove }: Http) {
  const own = (...parts: string[]) => gateway("user", "engines", ...parts);
  const shares = (id: string, ...parts: string[]) => gateway("engines", id, "shares", ...parts);
  const choice = gateway("project", "engine");
  const killSwitch = gateway("project", "disabled-components");

  return {
    command: engineCommand(location.origin + gateway().replace(/\/api\/v1$/, "")),

    listOwn: (signal: AbortSignal) => get<EngineView[]>(own(), signal),
    listShared: (signal: AbortSignal) =>
      get<EngineView[]>(gateway("user", "shared-engines"), signal),
    create: (name: string) => post<NewEngine>(own(), { name }),
    approveClaim: (approval: ClaimApproval) =>
      post<EngineView>(gateway("user", "engine-claims"), approval),
    rename: (id: string, name: string) => put<void>(own(id, "update-name"), { name }),
    resetToken: (id: string) => post<EngineToken>(own(id, "reset-token"), {}),
    delete: (id: string) => remove<void>(own(id)),

    listShares: (id: string, signal: AbortSignal) => get<EngineShare[]>(shares(id), signal),
    share: (id: string, who: string) => post<void>(shares(id), { share_with_identifier: who }),
    revoke: (id: string, userId: string) => remove<void>(shares(id, userId)),

    readChoice: (signal: AbortSignal) => get<EngineChoice>(choice, signal),
    /** `null` is the local engine. */
    choose: (id: string | null) => put<void>(choice, { engine_id: id }),

    readKillSwitch: (signal: AbortSignal) => get<KillSwitchView>(killSwitch, signal),
    /** The route takes the whole list, which another owner may have changed since it was shown. */
    async setDisabled(type: string, isDisabled: boolean): Promise<void> {
      const others = (await get<KillSwitchView>(killSwitch)).disabled.filter((it) => it !== type);
      await put(killSwitch, isDisabled ? [...others, type] : others);
    },
  };
}

function engineCommand(appUrl: string): string {
  // A secure context is HTTPS or loopback, which is also what the engine accepts unasked.
  return `npx nextviz engine --gateway ${appUrl}${isSecureContext ? "" : " --allow-http"}`;
}
