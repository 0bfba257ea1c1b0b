import type { FormSettings } from "../../../nodes/input/on-form.ts";
import { controlIdOf, fieldMarkup, REQUIRED_MARK } from "./field-markup.ts";
import { attributes, type Html, html } from "./html.ts";
import type { Page } from "./page-reply.ts";
import type { Answer } from "./read-answer.ts";
import { type Mistake, mistakesIn } from "./submission.ts";

export type Form = FormSettings & { title: string };

/** The address that the browser is at, less its query. So no page needs to know a `basePath`. */
const THIS_FORM = "?";

/** `refusal` says why answers with no mistake in them were not taken. */
export function formPage(form: Form, answers: Answer[] = [], refusal?: string): Page {
  const { title, description, fields, submitLabel, responseMode } = form;
  const mistakes = mistakesIn(answers);
  const isRefused = mistakes.length > 0 || refusal !== undefined;
  const enctype = fields.some(({ type }) => type === "file") && "multipart/form-data";
  const errorOf = (name: string) => mistakes.find((mistake) => mistake.name === name)?.message;
  return {
    title: isRefused ? `Error: ${title}` : title,
    mayLeadElsewhere: responseMode === "after_workflow",
    content: html`<h1>${title}</h1>
${description && html`<p class="lead">${description}</p>`}
${isRefused && errorSummary(mistakes, refusal)}
<form method="post" action="${THIS_FORM}"${attributes({ enctype })}>
${fields.some(({ required }) => required) && html`<p class="note" aria-hidden="true">Fields marked${REQUIRED_MARK} are required.</p>`}
${fields.map((field, at) => fieldMarkup(field, answers[at], errorOf(field.name)))}
<button>${submitLabel}</button>
</form>`,
  };
}

/** It takes the focus as the page loads, so a screen reader starts with it. */
function errorSummary(mistakes: Mistake[], refusal: string | undefined): Html {
  const links = mistakes.map(
    ({ name, message }) => html`<li><a href="#${controlIdOf(name)}">${message}</a></li>`,
  );
  return html`<div class="summary" role="alert" aria-labelledby="summary" tabindex="-1" autofocus>
<h2 id="summary">The form was not sent</h2>
${refusal === undefined ? html`<ul>${links}</ul>` : html`<p>${refusal}</p>`}
</div>`;
}

export function thanksPage({ title }: Form): Page {
  return {
    title: `Thank you: ${title}`,
    content: html`<div class="outcome">
<span class="badge good" aria-hidden="true">✓</span>
<h1>Thank you</h1>
<p class="lead">Your response to “${title}” has been received.</p>
<p><a href="${THIS_FORM}">Send another response</a></p>
</div>`,
  };
}

/** `detail` is for whoever runs the flow: a run's id, or in development the error itself. */
export function failurePage(message: string, detail?: string): Page {
  return {
    title: "Something went wrong",
    content: html`<div class="outcome">
<span class="badge bad" aria-hidden="true">!</span>
<h1>Something went wrong</h1>
<p class="lead">${message}</p>
${detail && html`<p class="detail">${detail}</p>`}
<p><a href="${THIS_FORM}">Back to the form</a></p>
</div>`,
  };
}
