import type { DragEvent } from "react";
import { SCOPE_NAMES } from "../../lib/runtime/templates/scope.ts";

/** The kind of drag data that holds a field's path, as an expression: `input.items[0]["unit price"]`. */
export const FIELD_MIME = "application/x-nextviz-field";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Those of JavaScript's that a column is likely to be called. */
const RESERVED_WORD =
  /^(case|class|default|delete|do|export|false|for|function|import|in|new|null|package|private|public|return|static|switch|this|true|var|with|yield)$/;

export function pathTo(parent: string, key: string | number): string {
  const isName = typeof key === "string" && IDENTIFIER.test(key);
  return isName ? `${parent}.${key}` : `${parent}[${JSON.stringify(key)}]`;
}

/** A field of the input, by its bare name where a template would take that for it. */
export function inputPathTo(key: string): string {
  const isTaken = key === "secrets" || SCOPE_NAMES.includes(key) || RESERVED_WORD.test(key);
  return IDENTIFIER.test(key) && !isTaken ? key : pathTo("input", key);
}

/** The path of a field in a value that may have none, since it is not for dragging. */
export function pathBelow(parent: string | undefined, key: string | number): string | undefined {
  return parent === undefined ? undefined : pathTo(parent, key);
}

/** Makes an element a field to drag. As plain text it is a template, which any text box takes. */
export function dragProps(path: string | undefined) {
  if (path === undefined) return {};
  return {
    draggable: true,
    title: `Drag ${path} into a setting`,
    "data-path": path,
    onDragStart(event: DragEvent) {
      event.dataTransfer.setData(FIELD_MIME, path);
      event.dataTransfer.setData("text/plain", `{{ ${path} }}`);
      event.dataTransfer.effectAllowed = "copy";
    },
  };
}
