import { EXIT, paint, plain, type Report, table } from "../output.ts";
import type { Outcome } from "./change.ts";
import { formatCommand, type InstallOutcome } from "./install.ts";
import { DRIVER } from "./install-commands.ts";
import type { InitPlan } from "./plan-init.ts";

/** `"skipped"` by `--no-install`, or `"not needed"`, when the package manager was not run. */
export type InstallState = InstallOutcome | "skipped" | "not needed";

const RUNNERS = { npm: "npx", pnpm: "pnpm", yarn: "yarn", bun: "bun run" };

export function initReport(
  plan: InitPlan,
  done: readonly Outcome[],
  install: InstallState,
): Report {
  const changes = done.map(({ action, file, about }) => ({ action, file, about }));
  const steps = [
    ...done.flatMap((change) => (change.action === "skipped" ? [change.step] : [])),
    ...installSteps(plan, install),
    ...(install === "failed" ? [] : [...ownerSteps(plan), startStep(plan)]),
  ];
  const sections = [
    paint("bold", headingOf(done, install)),
    table(changes.map(({ action, file, about }) => ["", action, file, about])),
    paint("bold", "Next:"),
    ...steps.map((step, at) => `  ${at + 1}. ${plain(step)}`),
  ];
  return {
    json: { packageManager: plan.manager.name, install, changes, steps },
    text: sections.join("\n\n"),
    exitCode: install === "failed" ? EXIT.failed : EXIT.succeeded,
  };
}

function headingOf(done: readonly Outcome[], install: InstallState): string {
  if (install === "failed") return "The install failed, so NextViz was not mounted.";
  const isPending = install === "skipped" || install === "held back";
  if (isPending || done.some(({ action }) => action === "skipped")) {
    return "NextViz is set up, but for the steps below.";
  }
  const isUntouched = install === "not needed" && done.every(({ action }) => action === "kept");
  return isUntouched ? "NextViz was set up already." : "NextViz is set up.";
}

function installSteps({ commands }: InitPlan, install: InstallState): string[] {
  if (!commands) return [];
  const command = `\`${formatCommand(commands.install)}\``;
  switch (install) {
    case "skipped":
      return [`Install it with ${command}. The app will not start until you have.`];
    case "failed":
      return [`Mend what stopped ${command}, and run \`nextviz init\` again.`];
    case "held back":
      return [`${DRIVER}, which keeps the history, is not built: ${commands.manualBuild}.`];
    default:
      return [];
  }
}

function ownerSteps({ manager, withGateway }: InitPlan): string[] {
  if (!withGateway) return [];
  return [
    `Make an owner key with \`${RUNNERS[manager.name]} nextviz key owner\`, unless you have a wallet.`,
    "Set NEXTVIZ_OWNER to its address where the app is deployed. Until then, nobody is let in there.",
    "Set NEXTVIZ_ORIGIN there too, such as https://example.com, so that signatures made for other sites are refused.",
  ];
}

function startStep({ manager, basePath }: InitPlan): string {
  const start = `\`${RUNNERS[manager.name]} nextviz start\``;
  return `Run ${start}, or \`next dev\` as you always do, and open ${basePath}/nextviz.`;
}
