import { FileWarning, GitCompareArrows } from "lucide-react";
import type { FlowView } from "../../lib/server/editor-protocol.ts";
import { useIsDevelopment } from "../state/access.ts";
import { useSession } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { ProblemList } from "../ui/problem-list.tsx";

export function BrokenFile({ view: { problems, excerpt } }: { view: FlowView }) {
  const { versions } = useSession();
  const isDevelopment = useIsDevelopment();
  return (
    <Placeholder icon={FileWarning} title="This file cannot be read as a flow">
      <ProblemList problems={problems} />
      {excerpt && (
        <figure
          aria-label="The file around the error"
          className="w-full rounded-md border bg-panel py-1.5 text-left font-mono text-xs"
        >
          {excerpt.lines.map((text, at) => {
            const number = excerpt.firstLine + at;
            const isAtFault = problems.some(({ line }) => line === number);
            const Text = isAtFault ? "mark" : "span";
            return (
              <div key={number} className={`flex gap-3 px-2 ${isAtFault ? "bg-bad/12" : ""}`}>
                <span className="w-8 flex-none select-none text-right text-faint">{number}</span>
                <Text className="wrap-anywhere whitespace-pre-wrap bg-transparent text-ink">
                  {text}
                </Text>
              </div>
            );
          })}
        </figure>
      )}
      <p>Repair it in a text editor, and it will open here. The editor leaves it untouched.</p>
      {isDevelopment && (
        <Button icon={GitCompareArrows} onClick={() => versions.setState({ isOpen: true })}>
          Restore an earlier version…
        </Button>
      )}
    </Placeholder>
  );
}
