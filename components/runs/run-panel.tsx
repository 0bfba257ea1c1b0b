import { ChevronDown, ChevronUp } from "lucide-react";
import { ChatPanel, useChatTrigger } from "../chat/chat-panel.tsx";
import { Timeline } from "../history/timeline/timeline.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { useSession, useWorkbench } from "../state/hooks.ts";
import type { Workbench } from "../state/workbench-store.ts";
import { IconButton } from "../ui/button.tsx";
import { Tabs } from "../ui/tabs.tsx";
import { PayloadPane } from "./payload-pane.tsx";
import { RecentRuns } from "./recent-runs.tsx";
import { RunLogs } from "./run-logs.tsx";
import { RunResult } from "./run-result.tsx";
import { usePinSync } from "./use-pins.ts";
import { useRunSync } from "./use-run-sync.ts";

const TABS = { result: "Result", logs: "Logs", timeline: "Timeline", recent: "Recent runs" };

export function RunPanel() {
  const { workbench } = useSession();
  const isDevelopment = useIsDevelopment();
  const chatTrigger = useChatTrigger();
  const chat = isDevelopment ? chatTrigger : undefined;
  const chosen = useWorkbench((state) => state.runTab);
  const shown = chosen === "chat" && !chat ? "result" : chosen;
  const isWide = shown === "timeline" || shown === "chat";
  const show = (runTab: Workbench["runTab"]) => workbench.setState({ runTab });
  useRunSync();
  usePinSync();

  return (
    <section
      aria-label="Run"
      className="grid flex-none grid-cols-[2fr_minmax(20rem,3fr)] border-t bg-panel"
    >
      <PayloadPane isOpen={shown !== undefined && !isWide} />
      <div className="col-start-2 row-start-1 flex min-w-0 items-center gap-2 pr-2 pl-3">
        <Tabs<keyof typeof TABS | "chat">
          label="Run panel"
          tabs={chat ? { chat: "Chat", ...TABS } : TABS}
          shown={shown}
          onShow={show}
        />
        <span className="ml-auto">
          <IconButton
            label={shown ? "Fold the run panel" : "Unfold the run panel"}
            icon={shown ? ChevronDown : ChevronUp}
            onClick={() => show(shown ? undefined : "result")}
          />
        </span>
      </div>
      {shown && (
        <div className={`h-[27vh] min-w-0 overflow-y-auto border-t ${isWide ? "col-span-2" : ""}`}>
          {shown === "chat" && chat && <ChatPanel key={chat.id} trigger={chat} />}
          {shown === "result" && <RunResult />}
          {shown === "logs" && <RunLogs />}
          {shown === "timeline" && <Timeline />}
          {shown === "recent" && <RecentRuns onOpen={() => show("result")} />}
        </div>
      )}
    </section>
  );
}
