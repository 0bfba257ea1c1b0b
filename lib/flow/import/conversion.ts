import type { Json, JsonObject } from "../../data/json.ts";
import type { Flow } from "../flow.ts";
import type { Finding } from "../problem.ts";

/** What a converter knows of one of the project's node types. */
export interface KnownType {
  inputs: readonly string[];
  outputs: readonly string[];
  /** A JSON Schema. */
  settings: JsonObject;
}

/** All that a converter may ask of the project. It reads and writes nothing itself. */
export interface Destination {
  flowId: string;
  typeOf(type: string): KnownType | undefined;
  /** A project file that the text leads to. Throws a `FileError` for one that is not text. */
  textOf(file: string): string | undefined;
}

/** What a converter has to say. A `line` is one of the converted text. */
export interface Remarks {
  /** What a person should know, and does not keep the flow from running. */
  notes: Finding[];
  /** What was not carried over. The flow must not run as if it had been. */
  gaps: Finding[];
}

/** Another tool's file as a flow, which is yet to be validated. */
export interface Conversion extends Remarks {
  /** Missing when the text is malformed. The last of `gaps` then says where. */
  flow?: Flow;
  /** The top-level entries that are not in the flow. Each has a remark at its line. */
  unused?: { key: string; value: Json; line: number }[];
  /** The line of the text that a finding about the flow is about. */
  lineOf(finding: Finding): number;
}

/** What an import may ask besides. */
export interface ImportDestination extends Destination {
  flowOf(id: string): Flow | undefined;
  /** A file by its path from the imported one. An upload has no such neighbours. */
  textBeside(file: string): string | undefined;
  faultOfModule(module: Json): string | undefined;
}

/** The flows of another tool's file, the main one first. Their gaps are marked in them. */
export interface Imported {
  flows: { flow: Flow; notes: Finding[] }[];
  /** The files of the modules that come with them, by name. */
  modules?: Map<string, Json>;
}
