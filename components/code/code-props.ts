import type { Suggestion } from "../inspector/fields/suggestions.ts";
import type { ControlAttributes } from "../ui/field.tsx";
import type { Variables } from "./javascript/declare-variables.ts";
import type { Language } from "./mounted-editor.ts";

export interface CodeProps extends Omit<ControlAttributes, "aria-label"> {
  label: string;
  language: Language;
  value: string;
  onChange(value: string): void;
  /** JavaScript has them as variables, and any other language in `{{ … }}`. */
  variables?: Variables;
  /** Of a table. SQL names them as they are, and any other language in `{{ … }}`. */
  columns?: readonly Suggestion[];
  placeholder?: string;
  /** Of the text, in pixels or all of its parent's. Left out, it grows with the text. */
  height?: number | "100%";
  readOnly?: boolean;
}
