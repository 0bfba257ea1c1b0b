import {
  CircleAlert,
  Copy,
  Download,
  Link,
  PencilLine,
  Star,
  StarOff,
  Trash2,
  Users,
} from "lucide-react";
import { useEffect, useRef } from "react";
import { useStore } from "zustand";
import type { FlowSummary } from "../../lib/server/editor-protocol.ts";
import { addressOfFlow, onPlainClick } from "../shell/address.ts";
import { isOwner, useAccess } from "../state/access.ts";
import type { FlowSession } from "../state/flow-session.ts";
import { useProject } from "../state/hooks.ts";
import { announcingFailure, duplicateFlow, exportFlow, goToFlow } from "./flow-commands.ts";
import { Menu, type MenuItem } from "./menu.tsx";

interface FlowRowProps {
  flow: FlowSummary;
  isFavourite: boolean;
  onRename(): void;
  onShare(): void;
  onAccess(): void;
  onDelete(): void;
}

export function FlowRow({
  flow,
  isFavourite,
  onRename,
  onShare,
  onAccess,
  onDelete,
}: FlowRowProps) {
  const project = useProject((project) => project);
  const access = useAccess();
  const session = project.sessions.get(flow.id);
  const isCurrent = project.current?.flowId === flow.id && project.screenId === undefined;
  const row = useRef<HTMLLIElement>(null);

  useEffect(() => {
    const list = row.current?.parentElement;
    if (!isCurrent || !list) return;
    // The list shrinks when the palette comes, which is after the flow has loaded.
    const resizes = new ResizeObserver(() => row.current?.scrollIntoView({ block: "nearest" }));
    resizes.observe(list);
    return () => resizes.disconnect();
  }, [isCurrent]);

  const favourite: MenuItem = {
    label: isFavourite ? "Remove from favourites" : "Add to favourites",
    icon: isFavourite ? StarOff : Star,
    onChoose: () => project.bookmarks.getState().toggleFavourite(flow.id),
  };
  const accessLinks: MenuItem[] =
    access.hasGateway && isOwner(access)
      ? [{ label: "Access links…", icon: Users, onChoose: onAccess }]
      : [];
  const onFile: MenuItem[] = [
    { label: "Rename…", icon: PencilLine, onChoose: onRename },
    {
      label: "Duplicate",
      icon: Copy,
      onChoose: () => announcingFailure(project, duplicateFlow(project, flow.id)),
    },
    {
      label: "Export",
      icon: Download,
      onChoose: () => announcingFailure(project, exportFlow(project, flow.id)),
    },
    { label: "Share link…", icon: Link, onChoose: onShare },
    ...accessLinks,
    { label: "Delete…", icon: Trash2, isDestructive: true, onChoose: onDelete },
  ];
  const items = [favourite, ...(project.api.isDeployed ? accessLinks : onFile)];

  return (
    <li
      ref={row}
      className={`flex items-center rounded-md pr-0.5 [&:not(:hover,:focus-within)>button]:opacity-0 ${isCurrent ? "bg-hover text-ink" : "text-muted hover:bg-raised"}`}
    >
      <a
        href={addressOfFlow(flow.id)}
        aria-current={isCurrent ? "page" : undefined}
        title={flow.description}
        onClick={onPlainClick(() => goToFlow(project, flow.id))}
        className="flex h-7 min-w-0 flex-1 items-center gap-1.5 rounded-md px-1.5"
      >
        {isFavourite && (
          <Star role="img" aria-label="Favourite" className="size-3 fill-warn text-warn" />
        )}
        <span className="mr-auto truncate">{flow.name}</span>
        {session && <UnsavedMark session={session} />}
        {!flow.valid && (
          <CircleAlert role="img" aria-label="Has errors" className="size-3 text-bad" />
        )}
      </a>
      <Menu label={`Actions for ${flow.name}`} items={items} />
    </li>
  );
}

/** A save can fail after its flow has left the screen. */
function UnsavedMark({ session }: { session: FlowSession }) {
  const status = useStore(session.draft, (draft) => draft.save.status);
  if (status === "saved" || status === "saving") return null;
  return <span className="flex-none text-2xs text-warn">Not saved</span>;
}
