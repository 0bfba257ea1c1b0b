import { useState } from "react";
import type { FlowNode, Gap } from "../../lib/flow/flow.ts";
import { GAP_PREFIX } from "../../lib/flow/gaps.ts";
import { flowOf } from "../commands/session-steps.ts";
import { byLabel } from "../palette/search-node-types.ts";
import { useDraft, useProject, useSession } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Field } from "../ui/field.tsx";
import { Select } from "../ui/inputs.tsx";
import { GapList } from "./gap-list.tsx";
import { replaceGap } from "./replace-gap.ts";

/** A replaced node keeps its gap, so that the original is in sight while its settings are made. */
export function NodeGaps({ node }: { node: FlowNode }) {
  const edit = useDraft((draft) => draft.edit);
  const onChange = (importGaps: Gap[] | undefined) =>
    edit({ type: "update-node", nodeId: node.id, changes: { importGaps } });
  if (!node.type.startsWith(GAP_PREFIX))
    return <GapList gaps={node.importGaps} onChange={onChange} />;
  return (
    <GapList gaps={node.importGaps}>
      <Replacement nodeId={node.id} />
    </GapList>
  );
}

function Replacement({ nodeId }: { nodeId: string }) {
  const session = useSession();
  const edit = useDraft((draft) => draft.edit);
  const nodeTypes = useProject((project) => project.nodeTypes);
  const [type, setType] = useState("code");
  const choices = byLabel(nodeTypes);

  function replace() {
    const nodeType = nodeTypes.get(type);
    if (nodeType)
      edit({ type: "replace-flow", flow: replaceGap(flowOf(session), nodeId, nodeType) });
  }

  return (
    <>
      <Field label="Replace with" hint="It keeps its id, its place and its edges.">
        {(attributes) => (
          <Select {...attributes} value={type} onChange={({ target }) => setType(target.value)}>
            {choices.map((choice) => (
              <option key={choice.type} value={choice.type}>
                {choice.label}
              </option>
            ))}
          </Select>
        )}
      </Field>
      <Button onClick={replace}>Replace</Button>
    </>
  );
}
