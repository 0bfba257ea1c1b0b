import { CopyButton } from "./copy-button.tsx";
import { Field } from "./field.tsx";

/** Text to be taken elsewhere. A click selects it all, for a browser that allows no copying. */
export function CopyField({ label, text, hint }: { label: string; text: string; hint?: string }) {
  const tools = <CopyButton label={`Copy ${label.toLowerCase()}`} text={text} />;
  return (
    <Field label={label} hint={hint} layout="group" tools={tools}>
      {() => (
        <code className="wrap-anywhere select-all rounded-md border bg-canvas px-2 py-1.5 font-mono text-xs">
          {text}
        </code>
      )}
    </Field>
  );
}
