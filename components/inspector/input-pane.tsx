import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, memo, use, useState } from "react";
import { DataViewer } from "../data/data-view.tsx";
import { pathTo } from "../data/field-drag.ts";
import { useIsReadOnly, useRuns, useSession } from "../state/hooks.ts";
import { Select } from "../ui/inputs.tsx";
import { FieldTargetContext } from "./templates/field-target.ts";
import type { NodeScope } from "./templates/node-scope.ts";
import type { Sample } from "./templates/sample.ts";
import { useNodeScope } from "./templates/use-node-scope.ts";

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

export interface InputPaneProps {
  isOpen: boolean;
  onToggle(): void;
}

/** The data that the node can read, kept under its settings so that a field can be dragged up. */
export const InputPane = memo(function InputPane({ isOpen, onToggle }: InputPaneProps) {
  const scope = useNodeScope();
  const isReadOnly = useIsReadOnly();
  return (
    <section aria-label="Input" className="-mt-px flex max-h-[45%] flex-none flex-col border-t">
      <h3 className="flex-none">
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={onToggle}
          className="flex h-9 w-full items-center gap-1 pr-4 pl-3 font-medium text-xs -outline-offset-2 hover:bg-raised"
        >
          <ChevronRight className={`size-3 text-faint ${isOpen ? "rotate-90" : ""}`} />
          Input
          <span aria-hidden className="ml-auto font-normal text-2xs text-faint">
            {!isReadOnly && "Drag a field into a setting"}
          </span>
        </button>
      </h3>
      {isOpen && scope && <Samples scope={scope} />}
    </section>
  );
});

function Samples({ scope }: { scope: NodeScope }) {
  const { workbench } = useSession();
  const runId = useRuns((runs) => runs.run?.runId);
  const isReadOnly = useIsReadOnly();
  const lastTarget = use(FieldTargetContext);
  const [chosen, setChosen] = useState("input");
  const samples = samplesByPath(scope);
  const path = samples.has(chosen) ? chosen : "input";
  const { value, isGuess } = samples.get(path) ?? scope.input;

  function insert(field: string | undefined) {
    if (field === undefined || isReadOnly) return;
    const insertInBox = lastTarget?.current?.current;
    if (insertInBox) insertInBox(field);
    else workbench.setState({ notice: { message: "Put the caret in a setting first." } });
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    const { key, target, currentTarget } = event;
    if (!(target instanceof HTMLElement) || !target.closest("figure")) return;
    const step = STEPS[key];
    if (step) focusField(currentTarget, target, step);
    else if (key === "Enter" && target.dataset.path) insert(target.dataset.path);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the fields that the viewer draws
    <div
      onKeyDown={onKeyDown}
      onDoubleClick={({ target }) => insert(fieldAround(target)?.dataset.path)}
      className="flex min-h-0 flex-col gap-1.5 px-4 pb-2"
    >
      <div className="flex-none">
        <Select aria-label="Data to show" value={path} onChange={(e) => setChosen(e.target.value)}>
          {[...samples.keys()].map((each) => (
            <option key={each}>{each}</option>
          ))}
        </Select>
      </div>
      {!(isGuess && value === null) && (
        <DataViewer key={path} label="Sample data" value={value} dragRoot={path} runId={runId} />
      )}
      <p className="flex-none text-2xs text-faint">
        {isGuess
          ? `Run the flow to see ${value === null ? "this data" : "real values in this shape"}.`
          : !isReadOnly && "Or double-click one, or use the arrows and Enter."}
      </p>
    </div>
  );
}

function samplesByPath({ input, inputs, item, index, trigger, nodes, vars }: NodeScope) {
  const samples = new Map<string, Sample>([["input", input]]);
  if (item) samples.set("item", item);
  if (index) samples.set("index", index);
  if (inputs.length > 1)
    for (const [at, each] of inputs.entries()) samples.set(`inputs[${at}]`, each);
  samples.set("trigger", trigger);
  for (const [id, each] of [...nodes].reverse()) samples.set(pathTo("nodes", id), each);
  for (const [name, each] of vars) samples.set(pathTo("vars", name), each);
  return samples;
}

function fieldAround(target: EventTarget): HTMLElement | null {
  return target instanceof Element ? target.closest("[data-path]") : null;
}

function focusField(pane: HTMLElement, from: HTMLElement, step: number): void {
  const fields = [...pane.querySelectorAll<HTMLElement>("[data-path]")];
  const next = fields[fields.indexOf(fieldAround(from) ?? from) + step];
  if (!next) return;
  next.tabIndex = -1;
  next.focus();
}
