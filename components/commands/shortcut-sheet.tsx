import { useAccess } from "../state/access.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { isOffered } from "./command.ts";
import { COMMANDS, SHOW_COMMANDS } from "./commands.ts";
import type { Shortcut } from "./shortcut.ts";
import { ShortcutKeys } from "./shortcut-keys.tsx";

/** What the canvas answers to by itself, with no command. */
const GESTURES: [title: string, keys: Shortcut][] = [
  ["Go to the next node", "tab"],
  ["Select it", "enter"],
  ["Move the selection", "arrows"],
  ["Select an area", "shift+drag"],
  ["Add to the selection", "mod+click"],
];

export function ShortcutSheet({ onClose }: { onClose(): void }) {
  const access = useAccess();
  const offered = [SHOW_COMMANDS, ...COMMANDS].filter((command) => isOffered(command, access));
  const ofCommands = offered.flatMap(({ title, shortcuts }) =>
    shortcuts.slice(0, 1).map((keys) => [title, keys] as const),
  );
  return (
    <Dialog
      title="Keyboard shortcuts"
      description="In a text box, only those of Commands, Run and Save now reach the editor."
      size="wide"
      onClose={onClose}
    >
      <div className="overflow-y-auto">
        <dl className="columns-2 gap-8">
          {[...ofCommands, ...GESTURES].map(([title, keys]) => (
            <div key={title} className="flex h-7 break-inside-avoid items-center justify-between">
              <dt className="truncate text-muted text-xs">{title}</dt>
              <dd>
                <ShortcutKeys shortcut={keys} />
              </dd>
            </div>
          ))}
        </dl>
        <div className="flex justify-end p-0.5 pt-3">
          <Button onClick={onClose}>Close</Button>
        </div>
      </div>
    </Dialog>
  );
}
