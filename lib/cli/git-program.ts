import { type Command, Option } from "commander";
import { type Finish, project } from "./wiring.ts";

export function addGitCommands(program: Command, finish: Finish): void {
  const formats = ["text", "json", "markdown"];
  program
    .command("diff [base]")
    .description("show what changed since a git revision (default: HEAD), permissions first")
    .option("--fail-on-new-permissions", "exit with 1 if a flow may do more than before")
    .addOption(new Option("--format <format>", "how to print it").choices(formats))
    .addOption(new Option("--markdown", "the same as --format markdown").conflicts("format"))
    .action(async (base, flags) => {
      const { diff } = await import("./commands/diff.ts");
      await finish(await diff(await project(), base, flags));
    });
}
