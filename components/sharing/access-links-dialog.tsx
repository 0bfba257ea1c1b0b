import { Plus } from "lucide-react";
import { useCallback } from "react";
import type { NewShareLink, ShareLevel, ShareLink } from "../../lib/gateway/share-protocol.ts";
import type { FlowSummary } from "../../lib/server/editor-protocol.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { useTask } from "../dialogs/use-task.ts";
import { Rows } from "../settings/settings-section.tsx";
import { useProject } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { WhenLoaded } from "../ui/when-loaded.tsx";
import { LinkDialog } from "./link-dialog.tsx";
import { LinkRow } from "./link-row.tsx";
import { NewLinkDialog } from "./new-link-dialog.tsx";

type Task =
  | { verb: "create" }
  | { verb: "show"; link: NewShareLink }
  | { verb: "change" | "delete"; link: ShareLink };

export function AccessLinksDialog({ flow, onClose }: { flow: FlowSummary; onClose(): void }) {
  const http = useProject((project) => project.api.http);
  const ofFlow = http.gateway("workflows", flow.id, "shares");
  const urlOf = ({ id }: ShareLink) => http.gateway("workflow-shares", id);
  const links = useLoaded(
    useCallback((signal) => http.get<ShareLink[]>(ofFlow, signal), [http, ofFlow]),
  );
  const { task, setTask, endTask } = useTask<Task>();

  async function create(permission_level: ShareLevel, link_name: string) {
    const link = await http.post<NewShareLink>(ofFlow, { permission_level, link_name });
    setTask({ verb: "show", link });
  }

  function closeTask() {
    endTask();
    links.reload();
  }

  return (
    <Dialog
      title={`Access to “${flow.name}”`}
      description="An access link lets someone sign in and use this very flow, here, until you delete the link. It is not a share link, which carries a copy of the flow and cannot be taken back."
      size="wide"
      onClose={onClose}
    >
      <div className="min-h-0 overflow-y-auto">
        <WhenLoaded loaded={links} what="the access links">
          {(listed) => (
            <Rows empty="No access links. Only owners can see this flow.">
              {listed.map((link) => (
                <LinkRow
                  key={link.id}
                  link={link}
                  onChange={() => setTask({ verb: "change", link })}
                  onDelete={() => setTask({ verb: "delete", link })}
                />
              ))}
            </Rows>
          )}
        </WhenLoaded>
      </div>
      <div className="mt-5 flex justify-between">
        <Button icon={Plus} data-takes-lost-focus onClick={() => setTask({ verb: "create" })}>
          New access link
        </Button>
        <Button onClick={onClose}>Close</Button>
      </div>
      {task?.verb === "create" && <LinkDialog onSubmit={create} onClose={closeTask} />}
      {task?.verb === "show" && <NewLinkDialog link={task.link} onClose={closeTask} />}
      {task?.verb === "change" && (
        <LinkDialog
          link={task.link}
          onSubmit={(permission_level) => http.put(urlOf(task.link), { permission_level })}
          onClose={closeTask}
        />
      )}
      {task?.verb === "delete" && (
        <TaskDialog
          title={`Delete “${task.link.link_name}”?`}
          description="Everyone who has used it loses the access that it gave, at once. This cannot be undone."
          submitLabel="Delete link"
          onSubmit={() => http.delete(urlOf(task.link))}
          onClose={closeTask}
        />
      )}
    </Dialog>
  );
}
