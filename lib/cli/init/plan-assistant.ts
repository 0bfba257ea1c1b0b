import { statSync } from "node:fs";
import path from "node:path";
import { ASSISTANT_COMMANDS, type AssistantCommand } from "./assistant-commands.ts";
import { type Change, isTaken } from "./change.ts";

interface Assistant {
  name: string;
  /** The folder that shows it to be in use. With none, its commands are always written. */
  sign?: string;
  fileOf(command: string): string;
  write(command: AssistantCommand): string;
}

const ASSISTANTS: readonly Assistant[] = [
  {
    name: "Claude Code",
    fileOf: (command) => `.claude/commands/${command}.md`,
    write: (command) => `${frontMatterOf(command)}${command.body}\nThe request: $ARGUMENTS\n`,
  },
  {
    name: "Cursor",
    sign: ".cursor",
    fileOf: (command) => `.cursor/commands/${command}.md`,
    write: ({ description, body }) => `# ${description}\n\n${body}`,
  },
  {
    name: "Copilot",
    sign: ".github",
    fileOf: (command) => `.github/prompts/${command}.prompt.md`,
    write: (command) => frontMatterOf(command, "agent: agent") + command.body,
  },
];

/** A file that is there already is the user's, whoever wrote it first. */
export function planAssistantCommands(root: string, planned: readonly Change[]): Change[] {
  const isInUse = ({ sign }: Assistant) =>
    !sign ||
    planned.some(({ file }) => file.startsWith(`${sign}/`)) ||
    statSync(path.join(root, sign), { throwIfNoEntry: false })?.isDirectory();

  return ASSISTANTS.filter(isInUse).flatMap((assistant) =>
    ASSISTANT_COMMANDS.map((command): Change => {
      const file = assistant.fileOf(command.name);
      const about = `/${command.name} in ${assistant.name}`;
      if (isTaken(path.join(root, file))) return { action: "kept", file, about };
      return { action: "created", file, about, content: assistant.write(command) };
    }),
  );
}

function frontMatterOf({ description, argumentHint }: AssistantCommand, ...more: string[]): string {
  const fields = [`description: ${description}`, `argument-hint: ${argumentHint}`, ...more];
  return `---\n${fields.join("\n")}\n---\n\n`;
}
