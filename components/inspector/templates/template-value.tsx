import { useCallback } from "react";
import type { Json } from "../../../lib/data/json.ts";
import { readPath } from "../../../lib/runtime/conditions/read-path.ts";
import { useLoaded } from "../../api/use-loaded.ts";
import { useIsDevelopment } from "../../state/access.ts";
import { useProject } from "../../state/hooks.ts";
import { useForm } from "../form-context.ts";
import { useSecretRecheck } from "../use-secret-recheck.ts";
import { briefValue } from "./brief-value.ts";
import { previewServer } from "./preview-server.ts";
import { NEEDS_A_RUN, type Preview, previewTemplate } from "./preview-template.ts";
import { type Templating, useTemplating } from "./use-templating.ts";

const SHOWN_LENGTH = 240;
const MAY_HOLD_TEMPLATE = /\{\{|\$\{/;

interface TemplateValueProps {
  value: Json | undefined;
  /** It is a condition's field, so plain text is a path into the input. */
  isPath?: boolean;
}

/** What a field's templates give for the node's sample data. */
export function TemplateValue({ value, isPath }: TemplateValueProps) {
  const templating = useTemplating();
  const isDevelopment = useIsDevelopment();
  if (!isDevelopment || !templating || value === undefined || value === "") return null;
  const json = JSON.stringify(value);
  if (MAY_HOLD_TEMPLATE.test(json)) return <Evaluated json={json} templating={templating} />;
  if (!isPath || typeof value !== "string") return null;
  const { input } = templating.scope;
  const found = readPath(input.value, value) as Json | undefined;
  return <PreviewLine preview={input.isGuess ? NEEDS_A_RUN : { kind: "value", value: found }} />;
}

function Evaluated({ json, templating }: { json: string; templating: Templating }) {
  const http = useProject((project) => project.api.http);
  const { problems } = useForm();
  const load = useCallback(
    (signal: AbortSignal) => {
      const { setting, scope, secretNames } = templating;
      const server = previewServer(http, signal);
      return previewTemplate(JSON.parse(json), setting, scope, secretNames, server);
    },
    [json, templating, http],
  );
  const { value: preview, error } = useLoaded(load);
  useSecretRecheck(preview?.kind === "error" && json.includes("secrets"));

  if (error) return <PreviewLine preview={{ kind: "unknown", message: `No preview. ${error}` }} />;
  const isSaid = preview?.kind === "error" && problems.some((p) => p.message === preview.message);
  return preview && !isSaid ? <PreviewLine preview={preview} /> : null;
}

/** An error is in the warning's colour: it is so for this sample, and may not be for a real run. */
function PreviewLine({ preview }: { preview: Preview }) {
  const tone = { value: "font-mono text-muted", error: "text-warn", unknown: "text-faint" };
  return (
    <p role="note" aria-label="Preview" className="mt-1 flex gap-1.5 px-0.5 text-2xs">
      <span aria-hidden className="font-mono text-accent">
        =
      </span>
      <span className={`wrap-anywhere line-clamp-4 ${tone[preview.kind]}`}>{textOf(preview)}</span>
    </p>
  );
}

function textOf(preview: Preview): string {
  if (preview.kind !== "value") return preview.message;
  if (preview.value === undefined) return "no value in the sample data";
  return briefValue(preview.value, SHOWN_LENGTH);
}
