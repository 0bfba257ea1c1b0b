import { Maximize2 } from "lucide-react";
import { type KeyboardEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { shortcutOf } from "../commands/shortcut.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { CodeBox } from "./code-box.tsx";
import type { CodeProps } from "./code-props.ts";

const EDITOR_SHORTCUTS = ["mod+s", "mod+enter", "mod+k"];

/** A field for code, which can also be opened large. */
export function CodeEditor(props: CodeProps) {
  const { label, language, value, onChange, variables, columns, placeholder, readOnly } = props;
  const [isExpanded, setExpanded] = useState(false);
  const field = useRef<HTMLDivElement>(null);

  /** A dialog keeps keys from the editor, so these are pressed again where the field is. */
  function passOn(event: KeyboardEvent) {
    const shortcut = shortcutOf(event.nativeEvent);
    if (!EDITOR_SHORTCUTS.includes(shortcut)) return;
    event.preventDefault();
    event.stopPropagation();
    if (shortcut !== "mod+s") flushSync(() => setExpanded(false));
    field.current?.dispatchEvent(new window.KeyboardEvent("keydown", event.nativeEvent));
  }

  return (
    <div ref={field} className={props.height === "100%" ? "h-full" : undefined}>
      <CodeBox {...props}>
        <IconButton label={`Expand ${label}`} icon={Maximize2} onClick={() => setExpanded(true)} />
      </CodeBox>
      {isExpanded && (
        <Dialog
          size="full"
          title={label}
          description={readOnly ? "It cannot be changed here." : "Changes apply as you type."}
          onClose={() => setExpanded(false)}
        >
          {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys are those of its controls */}
          <div className="flex min-h-0 flex-1 flex-col gap-3" onKeyDown={passOn}>
            <div className="min-h-0 flex-1">
              <CodeBox
                {...{ label, language, value, onChange, variables, columns, placeholder, readOnly }}
                height="100%"
              />
            </div>
            <div className="flex justify-end">
              <Button variant="primary" onClick={() => setExpanded(false)}>
                Done
              </Button>
            </div>
          </div>
        </Dialog>
      )}
    </div>
  );
}
