import type { Dashboard, Figures } from "../../../lib/server/editor/history-protocol.ts";
import { addressOfScreen, onPlainClick } from "../../shell/address.ts";
import { useGoToScreen } from "../../shell/use-go-to-screen.ts";
import { useFlowNames } from "../flow-names.tsx";
import { formatDuration } from "../format.ts";
import { type Column, ROW_LINK, Table } from "../table.tsx";
import { searchOf } from "../use-stored.ts";
import { MEASURES } from "./measures.ts";
import type { Period, RangeId } from "./periods.ts";

const FIGURES: Column<Figures>[] = MEASURES.flatMap(({ title, format, series }) => {
  const column = { title, isFigure: true, cell: format };
  if (series.length === 1) return [column];
  return [column, { title: "p95", isFigure: true, cell: ({ p95Ms }) => formatDuration(p95Ms) }];
});

/** The charts' values, newest first. */
export function PeriodTable({ periods, total }: { periods: (Period & Figures)[]; total: Figures }) {
  return (
    <Table<Period & Figures>
      label="By period"
      columns={[{ title: "Period", isWide: true, cell: ({ name }) => name }, ...FIGURES]}
      rows={[{ ...total, name: "Total", tick: "", start: 0 }, ...periods.toReversed()]}
      keyOf={({ start }) => start}
    />
  );
}

export function FlowTable({ flows, range }: { flows: Dashboard["flows"]; range: RangeId }) {
  const cell = ({ flowId }: { flowId: string }) => <RunsLink flowId={flowId} range={range} />;
  return (
    <Table<Dashboard["flows"][number]>
      label="By flow"
      columns={[{ title: "Flow", isWide: true, cell }, ...FIGURES]}
      rows={flows}
      keyOf={({ flowId }) => flowId}
    />
  );
}

function RunsLink({ flowId, range }: { flowId: string; range: RangeId }) {
  const goToScreen = useGoToScreen();
  const address = `${addressOfScreen("runs")}&${searchOf({ flowId, range })}`;
  return (
    <a
      href={address}
      title="List its runs"
      className={ROW_LINK}
      onClick={onPlainClick(() => goToScreen("runs", address))}
    >
      {useFlowNames()(flowId)}
    </a>
  );
}
