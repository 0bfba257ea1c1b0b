import { flowFileOf } from "../../lib/flow/flow-id.ts";
import { ContractPanel } from "../contract/contract-panel.tsx";
import { GapList } from "../gaps/gap-list.tsx";
import { useDraft, useFlow, useProblems, useSession } from "../state/hooks.ts";
import { Field } from "../ui/field.tsx";
import { Input, Textarea } from "../ui/inputs.tsx";
import { ProblemList } from "../ui/problem-list.tsx";
import { Section } from "../ui/section.tsx";
import { Editable } from "./editable.tsx";
import { Webhook } from "./webhook.tsx";

export function FlowInspector() {
  const { flowId, reveal } = useSession();
  const name = useFlow((flow) => flow.name);
  const description = useFlow((flow) => flow.description);
  const gaps = useFlow((flow) => flow.importGaps);
  const edit = useDraft((draft) => draft.edit);
  const view = useDraft((draft) => draft.view);
  const problems = useProblems();

  const describe = (key: "name" | "description", text: string) =>
    edit({ type: "describe-flow", changes: { [key]: text || undefined } }, key);

  return (
    <>
      <header className="flex-none border-b px-4 py-2.5">
        <h2 className="font-medium">Flow</h2>
        <p className="truncate font-mono text-2xs text-faint">{flowFileOf(flowId)}</p>
      </header>
      <div className="overflow-y-auto">
        <GapList
          gaps={gaps}
          onChange={(importGaps) => edit({ type: "describe-flow", changes: { importGaps } })}
        />
        <Section title="Details">
          <Editable>
            <Field label="Name">
              {(attributes) => (
                <Input
                  {...attributes}
                  placeholder={flowId}
                  value={name ?? ""}
                  onChange={({ target }) => describe("name", target.value)}
                />
              )}
            </Field>
            <Field label="Description">
              {(attributes) => (
                <Textarea
                  {...attributes}
                  rows={3}
                  className="resize-y"
                  value={description ?? ""}
                  onChange={({ target }) => describe("description", target.value)}
                />
              )}
            </Field>
            <Concurrency />
          </Editable>
        </Section>
        {problems.length > 0 && (
          <Section title="Problems">
            <ProblemList problems={problems} onOpenNode={reveal} />
          </Section>
        )}
        {view?.webhooks.map((webhook) => (
          <Webhook key={webhook.nodeId} webhook={webhook} />
        ))}
        <Section title="Contract">
          <ContractPanel onOpenNode={reveal} />
        </Section>
      </div>
    </>
  );
}

function Concurrency() {
  const concurrency = useFlow((flow) => flow.concurrency);
  const edit = useDraft((draft) => draft.edit);

  function limitTo(text: string) {
    if (!/^\d{0,6}$/.test(text)) return;
    const changes = { concurrency: Number(text) || undefined };
    edit({ type: "describe-flow", changes }, "concurrency");
  }

  return (
    <Field label="Concurrency" hint="How many of its runs may be running at once. The rest queue.">
      {(attributes) => (
        <Input
          {...attributes}
          inputMode="numeric"
          placeholder="No limit"
          value={concurrency ?? ""}
          onChange={({ target }) => limitTo(target.value)}
        />
      )}
    </Field>
  );
}
