import { UsageError } from "../output.ts";
import { type Change, requireWritable } from "./change.ts";
import { planConfig } from "./config/plan-config.ts";
import type { InstallCommands } from "./install-commands.ts";
import { planGitattributes } from "./merge-driver.ts";
import { readNextApp } from "./next-app.ts";
import { type PackageManager, packageManagerOf } from "./package-manager.ts";
import { planAssistantCommands } from "./plan-assistant.ts";
import { planExampleFlow, planSecretsExample, SECRETS_EXAMPLE_FILE } from "./plan-examples.ts";
import { planGitignore } from "./plan-gitignore.ts";
import { planInstall } from "./plan-install.ts";
import { planMounts } from "./plan-mounts.ts";
import { planWorkflow } from "./plan-workflow.ts";

/** What `init` writes only when it is asked to. */
export interface InitExtras {
  assistant?: boolean;
  gateway?: boolean;
  github?: boolean;
}

export interface InitPlan {
  manager: PackageManager;
  basePath: string;
  withGateway: boolean;
  beforeInstall: Change[];
  commands?: InstallCommands;
  /** Some of these import NextViz, and would break the app if its install had failed. */
  afterInstall: Change[];
}

/** All that `init` will do. It writes nothing, and throws a `UsageError` with the step to take. */
export async function planInit(root: string, extras: InitExtras): Promise<InitPlan> {
  try {
    return await plan(root, extras);
  } catch (thrown) {
    if (!(thrown instanceof UsageError)) throw thrown;
    throw new UsageError(`${thrown.message}\n\nNothing was changed.`, { cause: thrown });
  }
}

async function plan(root: string, extras: InitExtras): Promise<InitPlan> {
  const app = readNextApp(root);
  const { change: config, settings } = planConfig(root);
  const withGateway = extras.gateway === true;
  const mounts = planMounts(app, settings.pageExtensions, withGateway);
  const manager = packageManagerOf(root);
  const { changes, commands } = await planInstall(app, manager);

  const tarballs = changes.map(({ file }) => file).filter((file) => file.endsWith(".tgz"));
  const beforeInstall = [...changes, planGitignore(root, [SECRETS_EXAMPLE_FILE, ...tarballs])];
  const afterInstall = [config, ...mounts, ...planExampleFlow(root), planSecretsExample(root)];
  afterInstall.push(planGitattributes(root));
  if (extras.github) afterInstall.push(planWorkflow(root, manager));
  if (extras.assistant) afterInstall.push(...planAssistantCommands(root, afterInstall));
  for (const change of [...beforeInstall, ...afterInstall]) requireWritable(root, change);
  return {
    manager,
    basePath: settings.basePath,
    withGateway,
    beforeInstall,
    commands,
    afterInstall,
  };
}
