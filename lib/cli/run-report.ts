import { isRecord } from "../data/json.ts";
import type { Project } from "../project/project.ts";
import type { ActiveRun } from "../runtime/active-run.ts";
import { describeTrial } from "../runtime/describe-trial.ts";
import { describeUsage } from "../runtime/describe-usage.ts";
import { awaitedEngineOf, isFinished, type NodeRun, type Run } from "../runtime/run.ts";
import { isTable } from "../tables/table.ts";
import { EXIT, paint, plain, type Report, table } from "./output.ts";

const REFUSALS = ["INVALID_FLOW", "FLOW_NOT_FOUND", "INVALID_INPUT"];
const COLORS = { succeeded: "green", failed: "red" } as const;

/** The output goes to standard output, and the story of the run to standard error. */
export async function runReport(project: Project, run: Run, active?: ActiveRun): Promise<Report> {
  const text = run.status === "succeeded" ? await describeOutput(project, run, active) : "";
  return { json: run, text, notes: describeRun(run), exitCode: exitCodeOf(run) };
}

export async function describeOutput(project: Project, run: Run, active?: ActiveRun) {
  const { output } = run;
  const asJson = () => JSON.stringify(output, null, 2);
  const hasTable = isTable(output) || (isRecord(output) && Object.values(output).some(isTable));
  if (!hasTable) return asJson();
  const { describeTables } = await import("./table-report.ts");
  // Without the store's key no row can be masked, and the handles still say where the rows are.
  return describeTables(project, run, active).catch(asJson);
}

export function describeRun(run: Run): string {
  const { runId, status, gasUsed, error } = run;
  if (wasRefused(run)) return paint("red", plain(error?.message ?? ""));

  const rows = Object.entries(run.nodes).map(([id, node]) => [id, node.status, detailOf(node)]);
  const color = status === "succeeded" || status === "failed" ? COLORS[status] : "yellow";
  const spent = run.usage ? `${gasUsed} gas, ${describeUsage(run.usage)}` : `${gasUsed} gas`;
  const lines = [table(rows), `${paint(color, status)} ${paint("dim", `${spent}, run ${runId}`)}`];
  lines.push(plain(describeTrial(run) ?? ""));
  if (error) {
    const place = error.nodeId === undefined ? "" : ` in node "${error.nodeId}"`;
    lines.push(plain(`${error.code}${place}: ${error.message}`));
  }
  for (const [id, { status, settings, input }] of Object.entries(run.nodes)) {
    if (status !== "pending_approval" || run.status !== "waiting") continue;
    lines.push(plain(`"${id}" would run with ${JSON.stringify(settings, null, 2)}`));
    if (input !== undefined) lines.push(plain(`on the input ${JSON.stringify(input, null, 2)}`));
    lines.push(`Decide with: nextviz runs approve ${runId}   or   nextviz runs reject ${runId}`);
  }
  const engine = awaitedEngineOf(run);
  if (engine) {
    lines.push(plain(`It waits for the engine "${engine}", which is offline.`));
    lines.push(`A running server takes it up when that is back. Or: nextviz runs cancel ${runId}`);
  }
  if (status === "paused") lines.push(`Go on with: nextviz runs resume ${runId}`);
  if (run.wakeAt) {
    lines.push(
      `A running server takes it up at ${run.wakeAt}. Or: nextviz runs resume ${runId} --now`,
    );
  }
  return lines.filter(Boolean).join("\n");
}

function detailOf({ durationMs, port, pass, call, decidedBy, usage }: NodeRun): string {
  const time = durationMs === undefined ? undefined : `${durationMs} ms`;
  return [
    time,
    usage && describeUsage(usage),
    pass !== undefined && `pass ${pass}`,
    call !== undefined && `call ${call}`,
    port && `→ ${port}`,
    decidedBy && `decided by ${decidedBy}`,
  ]
    .filter(Boolean)
    .join("  ");
}

function wasRefused({ error }: Run): boolean {
  return error !== undefined && error.nodeId === undefined && REFUSALS.includes(error.code);
}

function exitCodeOf(run: Run): number {
  if (run.status === "succeeded") return EXIT.succeeded;
  if (!isFinished(run.status)) return EXIT.waiting;
  return wasRefused(run) ? EXIT.badUsage : EXIT.failed;
}
