import type { FormField } from "../../../nodes/input/on-form.ts";
import { attributes, type Html, html } from "./html.ts";
import type { Answer } from "./read-answer.ts";
import { labelOf } from "./submission.ts";

type Attributes = Parameters<typeof attributes>[0];

export const REQUIRED_MARK = html`<span class="mark" aria-hidden="true">*</span>`;

const INPUT_ATTRIBUTES: Partial<Record<FormField["type"], Attributes>> = {
  email: { autocomplete: "email", spellcheck: "false" },
  number: { step: "any" },
  date: { max: "9999-12-31" },
};

export function controlIdOf(name: string): string {
  return `field-${name}`;
}

/** A field's label, its control with what was typed, and what is wrong with that. */
export function fieldMarkup(field: FormField, answer?: Answer, error?: string): Html {
  const { name, type, required } = field;
  const id = controlIdOf(name);
  const noteId = `note-${name}`;
  const note = error ?? (answer && reminderOf(answer));

  const label = html`<label for="${id}">${labelOf(field)}${required && REQUIRED_MARK}</label>`;
  const control = controlMarkup(field, answer, {
    id,
    name,
    required,
    "aria-invalid": error !== undefined && "true",
    "aria-describedby": note !== undefined && noteId,
  });
  return html`<div class="field${type === "checkbox" && " checkbox"}">
${type === "checkbox" ? [control, label] : [label, control]}
${note && html`<p id="${noteId}" class="note${error && " error"}">${note}</p>`}
</div>`;
}

/** For an answer that a page cannot be given back. */
function reminderOf({ field: { type }, text, value }: Answer): string | undefined {
  if (type === "file" && value) return "Choose it again.";
  return type === "password" && text ? "Enter it again." : undefined;
}

function controlMarkup(field: FormField, answer: Answer | undefined, common: Attributes): Html {
  const { type, placeholder, options = [] } = field;
  const text = answer?.text;
  switch (type) {
    case "checkbox":
      return html`<input${attributes({ type, ...common, checked: answer?.value === true })}>`;
    case "file":
      return html`<input${attributes({ type, ...common })}>`;
    case "textarea":
      // The parser drops one newline after the tag, which must not be one that was typed.
      return html`<textarea${attributes({ ...common, placeholder, rows: "5" })}>\n${text}</textarea>`;
    case "dropdown":
      return html`<select${attributes(common)}>
<option value="">${placeholder || "Choose…"}</option>
${options.map((value) => html`<option${attributes({ value, selected: value === text })}>${value}</option>`)}
</select>`;
    default: {
      const value = type !== "password" && text;
      return html`<input${attributes({ type, ...common, ...INPUT_ATTRIBUTES[type], placeholder, value })}>`;
    }
  }
}
