import type { Webhook as Address } from "../../lib/flow/webhooks.ts";
import { samplePayload } from "../runs/sample-payload.ts";
import { useFlow, useProject } from "../state/hooks.ts";
import { CopyButton } from "../ui/copy-button.tsx";
import { Section } from "../ui/section.tsx";
import { curlLine } from "./curl-line.ts";
import { setWebhookLine } from "./set-webhook-line.ts";

export function Webhook({ webhook }: { webhook: Address }) {
  const url = useProject((project) => project.api.webhookUrl(webhook.path));
  const node = useFlow((flow) => flow.nodes.find(({ id }) => id === webhook.nodeId));
  const settings = node?.data;
  if (webhook.kind === "form" || webhook.kind === "chat") {
    return (
      <Section title={webhook.kind === "form" ? "Form" : "Chat page"}>
        <Copyable label="URL" text={url} isLink />
      </Section>
    );
  }
  if (webhook.kind === "telegram") {
    return (
      <Section title="Telegram webhook">
        <Copyable label="URL" text={url} />
        <Copyable label="setWebhook command" text={setWebhookLine(url, settings ?? {})} />
        <p className="text-2xs text-faint">
          Run it once, with its variables set. Telegram calls only a public HTTPS address.
        </p>
      </Section>
    );
  }
  const sampled = { ...settings, sample: samplePayload(node) };
  return (
    <Section
      title="Webhook"
      detail={
        <span className="truncate pl-2 text-2xs text-faint">{webhook.methods.join(", ")}</span>
      }
    >
      <Copyable label="URL" text={url} />
      <Copyable label="curl command" text={curlLine(url, webhook.methods, sampled)} />
    </Section>
  );
}

function Copyable({ label, text, isLink }: { label: string; text: string; isLink?: boolean }) {
  return (
    <figure aria-label={label} className="flex gap-1 rounded-md border bg-canvas p-0.5 pl-2">
      <code className="my-1 line-clamp-4 flex-1 select-all break-all font-mono text-2xs text-muted">
        {isLink ? (
          <a href={text} target="_blank" rel="noreferrer" className="text-accent underline">
            {text}
          </a>
        ) : (
          text
        )}
      </code>
      <CopyButton label={`Copy the ${label}`} text={text} />
    </figure>
  );
}
