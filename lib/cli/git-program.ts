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

  program
    .command("merge [base] [ours] [theirs]")
    .description("merge three versions of a flow into <ours>, as git's merge driver")
    .option("--path <file>", "the flow's real file, where the three are temporary")
    .option("--install", "register the driver in this clone of the repository")
    .action(async (base, ours, theirs, flags) => {
      const { merge } = await import("./commands/merge.ts");
      await finish(await merge([base, ours, theirs], flags));
    });
}
