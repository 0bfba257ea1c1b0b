import { type ReactNode, useRef } from "react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { outputPortsOf } from "../../lib/node/ports.ts";
import type { NodeChanges } from "../edits/edit.ts";
import {
  useDraft,
  useIsReadOnly,
  useProblems,
  useProject,
  useSession,
  useWorkbench,
} from "../state/hooks.ts";
import type { TypedText } from "../state/workbench-store.ts";
import { useRowScope } from "../tables/use-row-scope.ts";
import { FormContext } from "./form-context.ts";
import { NodeFormContext } from "./node-form.ts";
import { type FieldTarget, FieldTargetContext } from "./templates/field-target.ts";
import { NodeScopeContext, useScopeOf } from "./templates/use-node-scope.ts";

/** Ties the fields under it to one node of the open flow. */
export function NodeFormProvider({ node, children }: { node: FlowNode; children: ReactNode }) {
  const { workbench } = useSession();
  const nodeType = useProject((project) => project.nodeTypes.get(node.type));
  const edit = useDraft((draft) => draft.edit);
  const problems = useProblems().filter(({ nodeId, isGap }) => nodeId === node.id && !isGap);
  const typed = useWorkbench((state) => state.typed.get(node.id));
  const scope = useRowScope(node, useScopeOf(node));
  const isReadOnly = useIsReadOnly();
  const savedRevision = useDraft((draft) => draft.view?.revision);
  const lastTarget = useRef<FieldTarget>(undefined);
  const isBuiltIn = nodeType?.file === undefined;
  const declared = nodeType?.outputs ?? [];
  const ports = { declared, names: outputPortsOf(declared, node) };

  function update(changes: NodeChanges) {
    // Keystrokes in one text box undo as one. Each press of a button undoes by itself.
    const box = document.activeElement?.closest("input, textarea, [data-code-editor]");
    edit(
      { type: "update-node", nodeId: node.id, changes },
      box ? `type ${node.id} ${box.id}` : undefined,
    );
  }

  function keepTyped(field: string, text: TypedText) {
    workbench.setState(({ typed }) => ({
      typed: new Map(typed).set(node.id, new Map(typed.get(node.id)).set(field, text)),
    }));
  }

  return (
    <NodeFormContext value={{ node, nodeType, problems, update }}>
      <FormContext
        value={{ problems, typed, keepTyped, ports, isReadOnly, isBuiltIn, savedRevision }}
      >
        <NodeScopeContext value={scope}>
          <FieldTargetContext value={lastTarget}>{children}</FieldTargetContext>
        </NodeScopeContext>
      </FormContext>
    </NodeFormContext>
  );
}
