import { KeyRound, PencilLine, Server, Trash2 } from "lucide-react";
import type { EngineView } from "../../lib/gateway/engine-protocol.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Moment } from "../ui/moment.tsx";
import type { EngineTask } from "./engine-task.tsx";

interface EngineRowProps {
  engine: EngineView;
  /** Missing for someone else's engine. */
  onTask?(task: EngineTask): void;
}

export function EngineRow({ engine, onTask }: EngineRowProps) {
  const { name, owner, is_chosen } = engine;
  return (
    <li className="flex items-center gap-3 px-3 py-2">
      <Server className="text-faint" />
      <div className="min-w-0 flex-1">
        <p className="flex items-center gap-2">
          <span title={name} className="truncate font-medium">
            {name}
          </span>
          {is_chosen && (
            <span className="flex-none rounded-full border px-1.5 text-2xs text-accent">
              In use
            </span>
          )}
        </p>
        <EngineStatus engine={engine} />
      </div>
      {onTask ? (
        <span className="flex items-center gap-1">
          <Button aria-label={`Share ${name}`} onClick={() => onTask({ verb: "share", engine })}>
            Share
          </Button>
          <IconButton
            label={`Rename ${name}`}
            icon={PencilLine}
            onClick={() => onTask({ verb: "rename", engine })}
          />
          <IconButton
            label={`Reset the token of ${name}`}
            icon={KeyRound}
            onClick={() => onTask({ verb: "reset", engine })}
          />
          <IconButton
            label={`Delete ${name}`}
            icon={Trash2}
            onClick={() => onTask({ verb: "delete", engine })}
          />
        </span>
      ) : (
        <p className="text-faint">
          From <span className="font-mono text-muted">{owner.public_address}</span>
        </p>
      )}
    </li>
  );
}

export function EngineStatus({ engine }: { engine: EngineView }) {
  const { status, last_seen_at } = engine;
  const isOnline = status === "online";
  return (
    <p className="flex flex-wrap items-center gap-x-1.5 text-faint">
      <span className={`size-1.5 rounded-full ${isOnline ? "bg-good" : "bg-wire"}`} />
      <span className={isOnline ? "text-good" : "text-muted"}>
        {isOnline ? "Online" : "Offline"}
      </span>
      {!isOnline && last_seen_at === null && <span>· It has never connected</span>}
      {!isOnline && last_seen_at !== null && (
        <span>
          · Last seen <Moment time={last_seen_at} />
        </span>
      )}
    </p>
  );
}
