import { Check } from "lucide-react";
import type { ReactNode } from "react";
import type { Gap } from "../../lib/flow/flow.ts";
import { ForeignCode } from "../dialogs/foreign-code.tsx";
import { Editable } from "../inspector/editable.tsx";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Section } from "../ui/section.tsx";

interface GapListProps {
  gaps: Gap[] | undefined;
  /** Missing while no gap can be called resolved. */
  onChange?(gaps: Gap[] | undefined): void;
  children?: ReactNode;
}

export function GapList({ gaps = [], onChange, children }: GapListProps) {
  if (gaps.length === 0) return null;
  const without = (gap: Gap) => (gaps.length > 1 ? gaps.filter((each) => each !== gap) : undefined);
  return (
    <Section title="Import gaps">
      <p className="text-faint text-xs">The flow does not run until each is resolved.</p>
      <Editable>
        {children}
        {gaps.map((gap, at) => (
          <Callout key={at} tone="error">
            <div className="flex flex-col gap-2">
              {gap.message}
              {gap.original !== undefined && (
                <ForeignCode>{JSON.stringify(gap.original, null, 2)}</ForeignCode>
              )}
              {onChange && (
                <Button icon={Check} onClick={() => onChange(without(gap))}>
                  Mark as resolved
                </Button>
              )}
            </div>
          </Callout>
        ))}
      </Editable>
    </Section>
  );
}
