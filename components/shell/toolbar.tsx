import {
  Check,
  CircleAlert,
  LoaderCircle,
  Lock,
  Redo2,
  Search,
  TriangleAlert,
  Undo2,
} from "lucide-react";
import { isError } from "../../lib/flow/problem.ts";
import { AssistantButton } from "../assistant/assistant-button.tsx";
import { openCommandPalette } from "../commands/commands.ts";
import { ShortcutKeys } from "../commands/shortcut-keys.tsx";
import { ContractButton } from "../contract/contract-button.tsx";
import { RunControls } from "../runs/run-controls.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { useDraft, useFlow, useProblems, useSession } from "../state/hooks.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { VersionsButton } from "../versions/versions-button.tsx";
import { useShortcuts } from "./use-shortcuts.ts";

const BESIDE_NAME = "mr-auto ml-1 flex flex-none items-center gap-1 text-faint text-xs";

const SAVE_LOOKS = {
  saved: { label: "Saved", icon: <Check /> },
  saving: { label: "Saving…", icon: <LoaderCircle className="motion-safe:animate-spin" /> },
  failed: { label: "Not saved", icon: <CircleAlert className="text-bad" /> },
  conflict: { label: "Not saved", icon: <CircleAlert className="text-warn" /> },
};

export function Toolbar() {
  const name = useFlow((flow) => flow.name || flow.id);
  const isDevelopment = useIsDevelopment();
  useShortcuts();

  return (
    <div className="flex h-12 flex-none items-center gap-1 border-b xl:gap-2 bg-panel px-4">
      <h1 className="truncate font-medium">{name}</h1>
      {isDevelopment ? <SaveState /> : <ReadOnlyMark />}
      <ProblemCount />
      <ContractButton />
      <CommandsButton />
      {isDevelopment && <EditingTools />}
      <RunControls />
    </div>
  );
}

function SaveState() {
  const { icon, label } = useDraft((draft) => SAVE_LOOKS[draft.save.status]);
  return (
    <output aria-label="Save state" className={BESIDE_NAME}>
      {icon}
      {label}
    </output>
  );
}

function ReadOnlyMark() {
  return (
    <span title="Flows are changed on localhost, and then deployed" className={BESIDE_NAME}>
      <Lock />
      Read-only
    </span>
  );
}

function EditingTools() {
  const undo = useDraft((draft) => (draft.history.past.length > 0 ? draft.undo : undefined));
  const redo = useDraft((draft) => (draft.history.future.length > 0 ? draft.redo : undefined));
  return (
    <>
      <AssistantButton />
      <VersionsButton />
      <IconButton label="Undo" icon={Undo2} disabled={!undo} onClick={undo} />
      <IconButton label="Redo" icon={Redo2} disabled={!redo} onClick={redo} />
      <span className="mx-1 h-5 border-l" />
    </>
  );
}

function CommandsButton() {
  const session = useSession();
  return (
    <Button
      variant="quiet"
      icon={Search}
      aria-label="Commands"
      onClick={() => openCommandPalette(session)}
    >
      Commands
      <span className="max-xl:hidden">
        <ShortcutKeys shortcut="mod+k" />
      </span>
    </Button>
  );
}

/** Leads to the flow's own page of the inspector, which lists them. */
function ProblemCount() {
  const { select } = useSession();
  const problems = useProblems();
  if (problems.length === 0) return null;
  return (
    <Button variant="quiet" onClick={() => select()}>
      <TriangleAlert className={problems.some(isError) ? "text-bad" : "text-warn"} />
      {problems.length === 1 ? "1 problem" : `${problems.length} problems`}
    </Button>
  );
}
