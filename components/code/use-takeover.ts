import { useLayoutEffect, useRef, useState } from "react";
import { mapValues } from "../../lib/data/json.ts";
import { completeTemplate } from "../inspector/templates/complete-path.ts";
import { completeColumn, isInWord } from "../tables/sql-words.ts";
import type { CodeProps } from "./code-props.ts";
import { declareVariables } from "./javascript/declare-variables.ts";
import type { MountedEditor } from "./mounted-editor.ts";
import type { Monaco } from "./use-monaco.ts";

/**
 * Once there is a `monaco`, puts it in `host` with the text, selection and focus of the plain `box`,
 * and keeps it in step with the props. The swap is one task, so no key can fall between the two.
 */
export function useTakeover(monaco: Monaco | undefined, props: CodeProps) {
  const { id, language, value, variables, columns, label, placeholder, readOnly } = props;
  const { "aria-invalid": isInvalid, "aria-describedby": notesId } = props;
  const box = useRef<HTMLTextAreaElement>(null);
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  const [editor, setEditor] = useState<MountedEditor>();
  const [contentHeight, setContentHeight] = useState(0);

  useLayoutEffect(() => {
    latest.current = props;
  });

  useLayoutEffect(() => {
    if (!monaco || !host.current) return;
    const mounted = monaco.mountEditor(host.current, {
      language,
      value: latest.current.value,
      onChange: (text) => latest.current.onChange(text),
      onContentHeight: setContentHeight,
    });
    if (box.current) handOver(box.current, mounted);
    setEditor(mounted);
    return mounted.dispose;
  }, [monaco, language]);

  useLayoutEffect(() => editor?.setValue(value), [editor, value]);

  useLayoutEffect(
    () => editor?.setAppearance({ label, placeholder, readOnly, isInvalid, notesId }),
    [editor, label, placeholder, readOnly, isInvalid, notesId],
  );

  useLayoutEffect(() => {
    const names = mapValues(variables ?? {}, (sample) => sample ?? null);
    const words = language === "sql" ? columns : undefined;
    editor?.setSurroundings({
      declarations: declareVariables(names),
      complete: (text, caret) => [
        ...completeTemplate(text, caret, names),
        ...(isInWord(text, caret) ? completeColumn(text, caret, words ?? []) : []),
      ],
    });
  }, [editor, language, variables, columns]);

  // A label cannot name a control in a shadow tree.
  useLayoutEffect(() => {
    if (!editor || id === undefined) return;
    const caption = document.querySelector(`label[for="${CSS.escape(id)}"]`);
    caption?.addEventListener("click", editor.focus);
    return () => caption?.removeEventListener("click", editor.focus);
  }, [editor, id]);

  return { box, host, editor, contentHeight };
}

function handOver(box: HTMLTextAreaElement, editor: MountedEditor): void {
  const { selectionStart: start, selectionEnd: end, selectionDirection, scrollTop } = box;
  editor.scrollTo(scrollTop);
  if (selectionDirection === "backward") editor.select(end, start);
  else editor.select(start, end);
  if (document.activeElement === box) editor.focus();
}
