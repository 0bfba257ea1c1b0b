import { Trash2 } from "lucide-react";
import { useCallback, useState } from "react";
import type { EngineShare, EngineView } from "../../lib/gateway/engine-protocol.ts";
import { useAction } from "../api/use-action.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Rows } from "../settings/settings-section.tsx";
import { Button, IconButton } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Input } from "../ui/inputs.tsx";
import { WhenLoaded } from "../ui/when-loaded.tsx";
import { useEnginesApi } from "./engines-api.ts";

export function ShareEngineDialog({ engine, onClose }: { engine: EngineView; onClose(): void }) {
  const api = useEnginesApi();
  const shares = useLoaded(
    useCallback((signal) => api.listShares(engine.id, signal), [api, engine]),
  );
  const { perform, isBusy, refusal } = useAction();
  const [who, setWho] = useState("");
  const [revoked, setRevoked] = useState<EngineShare>();

  async function share() {
    await api.share(engine.id, who.trim());
    setWho("");
    shares.reload();
  }

  return (
    <Dialog
      title={`Share “${engine.name}”`}
      description="An owner of the project whom you share it with can send the project's work to your machine, within the ceiling that you start it with."
      size="wide"
      onClose={onClose}
    >
      <div className="flex min-h-0 flex-col gap-3 text-xs">
        <form
          className="flex gap-2"
          onSubmit={(event) => {
            event.preventDefault();
            void perform(share);
          }}
        >
          <Input
            aria-label="Address or username"
            placeholder="Address (0x…) or username"
            required
            data-takes-lost-focus
            value={who}
            onChange={({ target }) => setWho(target.value)}
          />
          <Button type="submit" variant="primary" aria-busy={isBusy}>
            Share
          </Button>
        </form>
        {refusal !== undefined && (
          <Callout tone="error" urgent>
            {refusal}
          </Callout>
        )}
        <div className="min-h-0 overflow-y-auto">
          <WhenLoaded loaded={shares} what="the shares">
            {(people) => (
              <Rows empty="It is shared with nobody.">
                {people.map((person) => (
                  <li key={person.user_id} className="flex items-center gap-3 px-3 py-2">
                    <span className="mr-auto truncate font-mono">{person.public_address}</span>
                    <IconButton
                      label={`Revoke ${person.public_address}`}
                      icon={Trash2}
                      onClick={() => setRevoked(person)}
                    />
                  </li>
                ))}
              </Rows>
            )}
          </WhenLoaded>
        </div>
        <div className="mt-2 flex justify-end">
          <Button onClick={onClose}>Done</Button>
        </div>
      </div>
      {revoked && (
        <TaskDialog
          title="Revoke this share?"
          description={`${revoked.public_address} loses “${engine.name}” at once.`}
          submitLabel="Revoke"
          onSubmit={() => api.revoke(engine.id, revoked.user_id).finally(shares.reload)}
          onClose={() => setRevoked(undefined)}
        />
      )}
    </Dialog>
  );
}
