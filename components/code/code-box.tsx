import { type DragEvent, type ReactNode, useState } from "react";
import { FIELD_MIME, inputPathTo } from "../data/field-drag.ts";
import { useFieldTarget } from "../inspector/templates/field-target.ts";
import { ColumnList } from "../tables/column-list.tsx";
import { sqlNameOf } from "../tables/sql-words.ts";
import type { CodeProps } from "./code-props.ts";
import type { Language } from "./mounted-editor.ts";
import { useMonaco } from "./use-monaco.ts";
import { useTakeover } from "./use-takeover.ts";

const NAMES: Record<Language, string> = {
  javascript: "JavaScript",
  sql: "SQL",
  shell: "Shell",
  html: "HTML",
  markdown: "Markdown",
};

const GROWS = "max-h-120 min-h-40";

/** A plain text box, in whose place Monaco comes once it is used. `children` end its last line. */
export function CodeBox({ children, ...props }: CodeProps & { children?: ReactNode }) {
  const { label, language, value, onChange, variables: _, columns, height, ...attributes } = props;
  const { monaco, hasFailed, load } = useMonaco();
  // A selection that is being dragged, or a character that is being composed, would be cut short.
  const [isHeld, setHeld] = useState(false);
  const { box, host, editor, contentHeight } = useTakeover(isHeld ? undefined : monaco, props);
  const becomeTarget = useFieldTarget(insertField);

  function holdUntilReleased() {
    setHeld(true);
    const listening = new AbortController();
    const release = () => {
      listening.abort();
      setHeld(false);
    };
    for (const type of ["pointerup", "pointercancel", "contextmenu"]) {
      window.addEventListener(type, release, { signal: listening.signal });
    }
  }

  const takesDrop = ({ dataTransfer }: DragEvent) =>
    !props.readOnly && dataTransfer.types.includes(FIELD_MIME);

  function onDragOver(event: DragEvent) {
    if (!takesDrop(event)) return;
    event.preventDefault();
    editor?.moveCaretTo(event.clientX, event.clientY);
  }

  function onDrop(event: DragEvent) {
    if (!takesDrop(event)) return;
    event.preventDefault();
    if (box.current) moveCaretUnder(event, box.current);
    editor?.moveCaretTo(event.clientX, event.clientY);
    insertField(event.dataTransfer.getData(FIELD_MIME));
  }

  function insertField(path: string) {
    insert(language === "javascript" ? path : `{{ ${path} }}`);
  }

  function insertColumn(name: string) {
    if (language === "sql") insert(sqlNameOf(name));
    else insertField(inputPathTo(name));
  }

  function insert(text: string) {
    box.current?.setRangeText(text, box.current.selectionStart, box.current.selectionEnd, "end");
    if (box.current) onChange(box.current.value);
    editor?.insert(text);
    (editor ?? box.current)?.focus();
  }

  const isFilling = height === "100%";
  return (
    <div
      data-invalid={props["aria-invalid"] || undefined}
      className={`group/code flex flex-col rounded-md border bg-canvas transition-colors focus-within:border-accent data-invalid:border-bad/70 ${isFilling ? "h-full" : ""}`}
    >
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the box inside it */}
      <div
        className={`relative mx-0.5 mt-0.5 font-mono text-xs ${height ? "min-h-0" : GROWS} ${isFilling ? "flex-1" : ""}`}
        style={{ height: isFilling ? undefined : (height ?? (editor && contentHeight)) }}
        onDragOver={onDragOver}
        onDrop={onDrop}
        onFocus={props.readOnly ? undefined : becomeTarget}
      >
        <div
          ref={host}
          data-code-editor={language}
          // A dialog's focus trap cannot see into the shadow tree, and takes this for it.
          tabIndex={editor && 0}
          className="absolute inset-0 outline-none"
        />
        {!editor && (
          <textarea
            {...attributes}
            ref={box}
            aria-label={label}
            spellCheck={false}
            autoCapitalize="off"
            value={value}
            onChange={(event) => onChange(event.target.value)}
            onFocus={hasFailed ? undefined : load}
            onPointerDown={holdUntilReleased}
            onCompositionStart={() => setHeld(true)}
            onCompositionEnd={() => setHeld(false)}
            className={`relative block w-full resize-none py-1.5 pr-2 pl-8 outline-none ${height ? "h-full" : `field-sizing-content ${GROWS}`}`}
          />
        )}
      </div>
      {columns && columns.length > 0 && !props.readOnly && (
        <ColumnList columns={columns} onPick={insertColumn} />
      )}
      <div className="flex min-h-7 flex-none items-center gap-2 border-t pr-0.5 pl-2 text-2xs text-faint">
        <span>{NAMES[language]}</span>
        <span className="ml-auto py-1 pr-1 text-right" aria-live="polite">
          {hasFailed && (
            <span className="text-warn">
              Highlighting and completion did not load.{" "}
              <button type="button" className="underline" onClick={load}>
                Try again
              </button>
            </span>
          )}
        </span>
        {editor && (
          <span className="hidden pr-1 group-focus-within/code:inline">
            Esc, then Tab, to leave
          </span>
        )}
        {children}
      </div>
    </div>
  );
}

/** A browser that cannot say what is under the pointer drops at the caret. */
function moveCaretUnder({ clientX, clientY }: DragEvent, box: HTMLTextAreaElement): void {
  const under = document.caretPositionFromPoint?.(clientX, clientY);
  const at = under?.offsetNode === box ? under.offset : box.selectionEnd;
  box.setSelectionRange(at, at);
}
