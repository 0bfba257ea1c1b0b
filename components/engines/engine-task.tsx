import type { EngineView } from "../../lib/gateway/engine-protocol.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Callout } from "../ui/callout.tsx";
import { useEnginesApi } from "./engines-api.ts";
import { NameDialog } from "./name-dialog.tsx";
import { PairDialog } from "./pair-dialog.tsx";
import { ShareEngineDialog } from "./share-engine-dialog.tsx";
import { TokenDialog } from "./token-dialog.tsx";

export type EngineTask =
  | { verb: "add" }
  | { verb: "pair"; own: readonly EngineView[] }
  | { verb: "rename" | "share" | "reset" | "delete"; engine: EngineView }
  | { verb: "start"; engine: EngineView; token: string };

interface EngineTaskDialogProps {
  task: EngineTask;
  onNext(task: EngineTask): void;
  onClose(): void;
}

export function EngineTaskDialog({ task, onNext, onClose }: EngineTaskDialogProps) {
  const api = useEnginesApi();

  async function add(name: string) {
    const engine = await api.create(name);
    onNext({ verb: "start", engine, token: engine.raw_token });
  }

  async function reset(engine: EngineView) {
    const { token } = await api.resetToken(engine.id);
    onNext({ verb: "start", engine, token });
  }

  switch (task.verb) {
    case "add":
      return (
        <NameDialog
          title="Add an engine"
          description="Next you get the command that starts it."
          submitLabel="Add engine"
          onSubmit={add}
          onClose={onClose}
        />
      );
    case "rename":
      return (
        <NameDialog
          title={`Rename “${task.engine.name}”`}
          description="Its token and its shares stay as they are."
          submitLabel="Rename"
          startsAs={task.engine.name}
          onSubmit={(name) => api.rename(task.engine.id, name)}
          onClose={onClose}
        />
      );
    case "reset":
      return (
        <TaskDialog
          title={`Reset the token of “${task.engine.name}”?`}
          description="The old token stops working at once. The engine is offline until you start it with the new one."
          submitLabel="Reset token"
          onSubmit={() => reset(task.engine)}
          onClose={onClose}
        />
      );
    case "delete":
      return (
        <TaskDialog
          title={`Delete “${task.engine.name}”?`}
          description="Its token stops working at once, and its shares end. This cannot be undone."
          submitLabel="Delete engine"
          onSubmit={() => api.delete(task.engine.id)}
          onClose={onClose}
        >
          {task.engine.is_chosen && (
            <Callout tone="warning" title="The project's work runs on it.">
              No shell or agent step can run until an owner chooses another engine.
            </Callout>
          )}
        </TaskDialog>
      );
    case "pair":
      return <PairDialog own={task.own} onClose={onClose} />;
    case "share":
      return <ShareEngineDialog engine={task.engine} onClose={onClose} />;
    case "start":
      return <TokenDialog engine={task.engine} token={task.token} onClose={onClose} />;
  }
}
