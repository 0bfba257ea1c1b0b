import type { Command } from "commander";
import { type Finish, project } from "./wiring.ts";

export function addFlowCommands(program: Command, finish: Finish): void {
  program
    .command("create <id>")
    .description("make a new flow")
    .option("--name <text>", "its name in the editor")
    .option("--description <text>", "what it is for")
    .action(async (id, flags) => {
      const { create } = await import("./commands/create.ts");
      await finish(await create(await project(), id, flags));
    });

  program
    .command("list")
    .description("list the flows")
    .action(async () => {
      const { list } = await import("./commands/list.ts");
      await finish(await list(await project()));
    });

  program
    .command("nodes [id]")
    .description("list the node types, describe one, or list those of one flow")
    .action(async (id) => {
      const { nodes } = await import("./commands/nodes.ts");
      await finish(await nodes(await project(), id));
    });

  program
    .command("run <flow>")
    .description("run a flow once, by its id, its file or a YAML pipeline")
    .option("--payload <json>", "the trigger's output: JSON, @file, or @- for standard input")
    .option("--trigger <id>", "the trigger to fire, where there are several")
    .action(async (flow, flags) => {
      const { run } = await import("./commands/run.ts");
      await finish(await run(await project(), flow, flags));
    });

  program
    .command("import <file>")
    .description("convert another tool's flow, or an export, into flows/")
    .option("--dry-run", "show what would be written, and write nothing")
    .action(async (file, flags) => {
      const { importFile } = await import("./commands/import.ts");
      await finish(await importFile(await project(), file, flags));
    });

  program
    .command("export <id>")
    .description("print a flow with its modules, as one file")
    .option("--out <file>", "write it to this new file")
    .action(async (id, flags) => {
      const { exportBundle } = await import("./commands/export.ts");
      await finish(await exportBundle(await project(), id, flags));
    });

  program
    .command("check [flow]")
    .description("validate flows and show what each may do, without running anything")
    .action(async (flow) => {
      const { check } = await import("./commands/check.ts");
      await finish(await check(await project(), flow));
    });

  program
    .command("types")
    .description("write types for executeFlow, JSON Schemas for VS Code, and an OpenAPI document")
    .option("--check", "write nothing, and fail if the files are out of date")
    .option("--base-path <path>", "the app's basePath, where its config computes it")
    .option("--no-vscode", "leave .vscode/settings.json alone")
    .action(async (flags) => {
      const { types } = await import("./commands/types.ts");
      await finish(await types(await project(), flags));
    });

  program
    .command("fmt [flow...]")
    .description("rewrite flows in their canonical form: all, or those named by id or file")
    .option("--check", "write nothing, and exit with 1 if a file would change")
    .action(async (flows, flags) => {
      const { fmt } = await import("./commands/fmt.ts");
      await finish(await fmt(flows, flags));
    });

  program
    .command("test [id]")
    .description("run the cases in flows/<id>.test.json, with no side effects")
    .option("--case <text>", "only the cases with this in their name")
    .option("--junit <file>", "also write the results as JUnit XML")
    .option("--from-run <runId>", "add a case that repeats a past run, in place of testing")
    .option("--name <text>", "that case's name")
    .action(async (id, flags) => {
      const { test } = await import("./commands/test.ts");
      await finish(await test(await project(), id, flags));
    });
}
