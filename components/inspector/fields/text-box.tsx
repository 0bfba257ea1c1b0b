import { ChevronDown } from "lucide-react";
import { type ChangeEvent, type DragEvent, type KeyboardEvent, useRef } from "react";
import { flushSync } from "react-dom";
import { completeColumn, isInWord } from "../../tables/sql-words.ts";
import type { ControlAttributes } from "../../ui/field.tsx";
import { Glyph } from "../../ui/glyph.tsx";
import { Input, Textarea } from "../../ui/inputs.tsx";
import type { Syntax } from "../schema/notation.ts";
import {
  completionsAt,
  type Edited,
  withCompletion,
  withField,
} from "../templates/edit-template.ts";
import { dropProps, useFieldTarget } from "../templates/field-target.ts";
import { namesIn, useTemplating } from "../templates/use-templating.ts";
import { useCompletionList } from "./completion-list.tsx";
import { type Suggestion, suggestionsFor } from "./suggestions.ts";

type Box = HTMLInputElement | HTMLTextAreaElement;

interface TextBoxProps extends ControlAttributes {
  value: string;
  onChange(change: { target: { value: string } }): void;
  /** Left out where the text can hold no template. */
  syntax?: Syntax;
  suggestions?: readonly Suggestion[];
  /** Left out for a single line. */
  rows?: number;
  placeholder?: string;
  className?: string;
}

/** A text box that completes templates, offers suggestions and takes a field from the input pane. */
export function TextBox({ syntax, suggestions = [], rows, onChange, ...rest }: TextBoxProps) {
  const text = rest.value;
  const box = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const templating = useTemplating();
  const takesTemplates = syntax !== undefined && templating !== undefined;
  const list = useCompletionList((each) => apply(withCompletion(text, each, syntax ?? "text")));
  const becomeTarget = useFieldTarget(insertField);

  function apply({ text: value, caret }: Edited) {
    box.current?.focus();
    flushSync(() => onChange({ target: { value } }));
    box.current?.setSelectionRange(caret, caret);
  }

  function insertField(path: string, at?: number) {
    const { selectionStart, selectionEnd } = box.current ?? {};
    const range = [at ?? selectionStart ?? text.length, at ?? selectionEnd ?? text.length] as const;
    apply(withField(text, range, path, syntax ?? "text"));
  }

  function offer({ value, selectionStart }: Box, isTyping = false) {
    const typed = { text: value, caret: selectionStart ?? value.length };
    const paths = takesTemplates ? completionsAt(typed, syntax, namesIn(templating)) : [];
    const found = paths.length > 0 ? paths : suggested(typed, isTyping);
    const isWhole = found.some(({ from, to, insert }) => value.slice(from, to) === insert);
    const isDone = isTyping && isWhole && (paths.length <= 1 || syntax === "path");
    list.open(isDone ? [] : found, value, paths.length > 0 && value.includes("{{"));
  }

  function suggested({ text: value, caret }: Edited, isTyping: boolean) {
    if (syntax !== "sql") return suggestionsFor(value, suggestions);
    return isTyping && !isInWord(value, caret) ? [] : completeColumn(value, caret, suggestions);
  }

  function onKeyDown(event: KeyboardEvent<Box>) {
    const asks = event.key === " " ? event.ctrlKey : event.key === "ArrowDown" && !rows;
    if (!list.handleKey(event)) {
      if (!asks) return;
      offer(event.currentTarget);
    }
    event.preventDefault();
    event.stopPropagation();
  }

  const offers = takesTemplates || suggestions.length > 0;
  const isPicker = suggestions.length > 0 && !rows && syntax !== "sql";
  const props = {
    ...rest,
    ...(isPicker && { className: `${rest.className ?? ""} pr-6` }),
    ...(offers && list.attributes),
    ...(takesTemplates && dropProps<Box>((path, drop) => insertField(path, caretUnder(drop)))),
    ref: box,
    onKeyDown,
    onBlur: list.close,
    onClick: () => (suggestions.length > 0 && box.current ? offer(box.current) : list.close()),
    onFocus: takesTemplates ? becomeTarget : undefined,
    onChange(event: ChangeEvent<Box>) {
      onChange(event);
      offer(event.target, true);
    },
  };

  // ARIA lets only a box of one line be a combobox.
  return (
    <div className="relative min-w-0">
      {rows ? (
        <Textarea {...props} rows={rows} />
      ) : (
        <Input {...props} {...(offers && { role: "combobox", "aria-expanded": list.isOpen })} />
      )}
      {isPicker && (
        <Glyph
          icon={ChevronDown}
          className="pointer-events-none absolute top-[7px] right-1.5 text-faint"
        />
      )}
      {list.element}
    </div>
  );
}

/** Where in a box's text the pointer is, in browsers that tell. */
function caretUnder({ clientX, clientY, currentTarget }: DragEvent<Box>): number | undefined {
  const position = document.caretPositionFromPoint?.(clientX, clientY);
  return position?.offsetNode === currentTarget ? position.offset : undefined;
}
