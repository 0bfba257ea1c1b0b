import { useState } from "react";
import { OUTPUT_PORT } from "../../lib/node/ports.ts";
import { givesTable } from "../../lib/tables/table-role.ts";
import { useNodeForm } from "../inspector/node-form.ts";
import { useNodeScope } from "../inspector/templates/use-node-scope.ts";
import { useWorkbench } from "../state/hooks.ts";
import { Select } from "../ui/inputs.tsx";
import { Moment } from "../ui/moment.tsx";
import { Section } from "../ui/section.tsx";
import { TableViewer } from "./table-viewer.tsx";
import { useNodePreview } from "./use-preview.ts";

/** The first rows of the inspected table node, as its settings are now. */
export function NodeRows() {
  const { nodeType } = useNodeForm();
  const isChecked = useWorkbench(({ tables }) => tables !== undefined);
  if (!nodeType?.table || !isChecked) return null;
  return (
    <Section title={givesTable(nodeType.table) ? "First rows" : "First rows of its input"}>
      <Rows ports={nodeType.outputs} />
    </Section>
  );
}

function Rows({ ports }: { ports: readonly string[] }) {
  const { node } = useNodeForm();
  const [port, setPort] = useState(ports[0] ?? OUTPUT_PORT);
  const columns = useNodeScope()?.ownColumns;
  const preview = useNodePreview(node.id, port);
  const run = preview?.outcome === "rows" ? preview.run : undefined;

  return (
    <>
      {ports.length > 1 && (
        <Select aria-label="Rows to show" value={port} onChange={(e) => setPort(e.target.value)}>
          {ports.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </Select>
      )}
      <TableViewer label={`Rows of ${node.id}`} preview={preview} columns={columns} />
      {run && (
        <p className="text-2xs text-faint">
          From the run of <Moment time={run.startedAt} />, with the settings that it had.
        </p>
      )}
    </>
  );
}
