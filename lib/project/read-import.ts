import { decodeFile, FileError } from "../data/decode-file.ts";
import { isRecord, type Json } from "../data/json.ts";
import { type LineFinder, lineFinder } from "../data/line-finder.ts";
import { parseJsonFile } from "../data/parse-json-file.ts";
import { moduleNode } from "../discovery/module-node.ts";
import { FlowError, messageOf } from "../errors.ts";
import type { Flow } from "../flow/flow.ts";
import { flowIdFromName } from "../flow/flow-id.ts";
import { isModuleId, MODULE_PREFIX, moduleFileOf } from "../flow/module-id.ts";
import { flowFromJson, MAX_FLOW_BYTES, TOO_LARGE } from "../flow/parse-flow.ts";
import { type Finding, formatProblem, inFile } from "../flow/problem.ts";
import { convertImport, type ImportFile } from "./convert-import.ts";
import type { Project } from "./project.ts";

const MAX_PROBLEMS_SHOWN = 10;

export interface Import {
  /** Missing for a file in our own format. */
  format?: string;
  /** The main one first. */
  flows: { flow: Flow; notes: Finding[] }[];
  /** The files of the modules that come with them, by name. */
  modules: Map<string, Json>;
  /** The names that stand where the file spelt a secret out. */
  secrets: string[];
}

/** Reads a flow in any known format, and runs none of its code. Throws a line for each fault. */
export async function readImport(project: Project, file: ImportFile): Promise<Import> {
  function refuse(findings: Finding[]): never {
    const problems = inFile(file.name, findings.slice(0, MAX_PROBLEMS_SHOWN));
    throw new FlowError("INVALID_INPUT", problems.map(formatProblem).join("\n"));
  }
  try {
    if (file.content.length > MAX_FLOW_BYTES) throw new FileError(TOO_LARGE);
    const text = decodeFile(file.content);
    const baseName = file.name.split(/[/\\]/).at(-1) ?? "";
    const stem = baseName.replace(/(\.rf)?\.(json|ya?ml)$/i, "");
    const fallbackId = flowIdFromName(stem);
    const converted = await convertImport(project, { ...file, text, stem });
    if (converted) return converted;
    const lineOf = lineFinder(text);
    const { flow, findings } = flowFromJson(parseJsonFile(text), fallbackId, lineOf);
    return flow ? takeModules(flow, lineOf) : refuse(findings);
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    return refuse([{ message: thrown.message, line: thrown.line }]);
  }
}

function takeModules(flow: Flow, lineOf: LineFinder): Import {
  const { modules = {}, ...unknownKeys } = flow.unknownKeys ?? {};
  if (!isRecord(modules)) {
    const message = '"modules": It should be an object, with each module under its name.';
    throw new FileError(message, lineOf(["modules"]));
  }
  const types = new Set(flow.nodes.map(({ type }) => type));
  const used = Object.entries(modules).filter(([name]) => types.has(MODULE_PREFIX + name));
  for (const [name, module] of used) {
    try {
      if (!isModuleId(name)) throw new Error('Name it with letters, digits, "-" and "_".');
      moduleNode(moduleFileOf(name), JSON.stringify(module));
    } catch (thrown) {
      const line = lineOf(["modules", name]);
      throw new FileError(`The module "${name}": ${messageOf(thrown)}`, line);
    }
  }
  const notes = Object.keys(modules)
    .filter((name) => !types.has(MODULE_PREFIX + name))
    .map((name) => ({ message: `The module "${name}" is left out, since no node uses it.` }));
  const flows = [{ flow: { ...flow, unknownKeys }, notes }];
  return { flows, modules: new Map(used), secrets: [] };
}
