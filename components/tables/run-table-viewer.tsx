import { createContext, type ReactNode, use } from "react";
import type { Table } from "../../lib/tables/table.ts";
import { TableViewer } from "./table-viewer.tsx";
import { useRunPreview } from "./use-preview.ts";

/** The run that the values under it came from. Only it knows the rows of their tables. */
export const SourceRunContext = createContext<string>("");

interface RunTableViewerProps {
  label: string;
  table: Table;
  actions?: ReactNode;
}

/** A table that a run made. */
export function RunTableViewer({ label, table, actions }: RunTableViewerProps) {
  const preview = useRunPreview(use(SourceRunContext), table.$table);
  const { columns, rowCount } = table;
  return <TableViewer {...{ label, preview, columns, rowCount, actions }} />;
}
