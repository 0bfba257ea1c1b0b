import { realpath, stat } from "node:fs/promises";
import path from "node:path";
import { FileError } from "../../data/decode-file.ts";
import { writeAtomically } from "../../data/write-atomically.ts";
import { messageOf } from "../../errors.ts";
import { isError, type Problem } from "../../flow/problem.ts";
import type { Project } from "../../project/project.ts";
import { routerOf } from "../../server/webhooks/router.ts";
import { generatedFiles, SCHEMA_ENTRIES } from "../../typegen/generated-files.ts";
import { MARK } from "../../typegen/mark.ts";
import { VSCODE_SETTINGS, withSchemas } from "../../typegen/vscode-settings.ts";
import { addressingOf } from "../addressing.ts";
import { describeProblem } from "../describe-problem.ts";
import { readTextFile } from "../init/text-file.ts";
import { EXIT, type Report, table } from "../output.ts";

interface TypesFlags {
  check?: boolean;
  basePath?: string;
  vscode?: boolean;
}

type Status = "written" | "unchanged" | "stale";

const NOT_OURS = "`nextviz types` did not write this file, so it is left alone. Move it away.";

export async function types({ root, registry }: Project, flags: TypesFlags): Promise<Report> {
  const { check = false, vscode = true } = flags;
  const { basePath = "" } = addressingOf(root, flags);
  const flows = await registry.flows();
  const problems = [
    ...(await registry.nodes()).problems,
    ...flows.flatMap((flow) => flow.problems),
    ...routerOf(flows).conflicts,
  ].filter(isError);

  const files: { file: string; status: Status }[] = [];
  // One file that cannot be written does not hold up the others.
  const attempt = async (
    file: string,
    severity: Problem["severity"],
    work: () => Promise<Status>,
  ) => {
    try {
      files.push({ file, status: await work() });
    } catch (thrown) {
      const line = thrown instanceof FileError ? thrown.line : undefined;
      problems.push({ severity, file, line, message: messageOf(thrown) });
    }
  };
  for (const [file, text] of await generatedFiles(registry, basePath)) {
    await attempt(file, "error", () => refresh(root, file, text, check));
  }
  // Many projects keep these settings out of git, so `--check` does not ask for them.
  if (vscode && !check) await attempt(VSCODE_SETTINGS, "warning", () => tellVsCode(root));

  const isStale = files.some(({ status }) => status === "stale");
  const advice = isStale ? "\nRun `nextviz types`, and commit what it writes." : "";
  const exitCode = isStale ? EXIT.failed : EXIT.succeeded;
  return {
    json: { files, problems },
    text: table(files.map(({ file, status }) => [status, file])) + advice,
    notes: problems.map(describeProblem).join("\n"),
    exitCode: problems.some(isError) ? EXIT.badUsage : exitCode,
  };
}

async function refresh(root: string, file: string, text: string, check: boolean): Promise<Status> {
  // Git may have checked it out with Windows' line ends.
  const present = readTextFile(root, file)?.text.replaceAll("\r\n", "\n");
  if (present === text) return "unchanged";
  if (present && !present.includes(MARK)) throw new FileError(NOT_OURS);
  if (check) return "stale";
  await writeAtomically(path.join(root, file), text);
  return "written";
}

async function tellVsCode(root: string): Promise<Status> {
  const present = readTextFile(root, VSCODE_SETTINGS);
  const text = withSchemas(present?.text ?? "{}\n", SCHEMA_ENTRIES);
  if (text === present?.text) return "unchanged";
  const file = path.join(root, VSCODE_SETTINGS);
  if (present) {
    // A link stays a link.
    const { mode } = await stat(file);
    await writeAtomically(await realpath(file), present.encode(text), { mode });
  } else {
    await writeAtomically(file, text, { mustBeNew: true });
  }
  return "written";
}
