import type { AnyNode, ImportDeclaration, Program } from "acorn";
import { toolsSetting } from "../../agent/stated-tools.ts";
import { ownField } from "../../data/json.ts";
import { BODY_TYPES } from "../../http/encode-body.ts";
import {
  embeddingNeeds,
  embeddingSettings,
  historySetting,
  modelNeeds,
  modelSettings,
} from "../../models/settings.ts";
import { usageOutput } from "../../models/usage-report.ts";
import { NEXTVIZ_IMPORT } from "../../node/link-api.ts";
import { rowSettings } from "../../node/per-row.ts";
import { authSetting, pagePathSetting, rateLimitSetting } from "../../node/request-settings.ts";
import { jsonSetting, textSetting } from "../../node/settings.ts";
import { SHELLS } from "../../node/shell-command.ts";
import { conditionsSetting } from "../../runtime/conditions/conditions.ts";
import { SECRET_NAME } from "../../security/secret-name.ts";
import { FILE_FORMATS, fileReadSettings } from "../../tables/files/api.ts";
import { columnsSetting, keepTableSetting } from "../../tables/settings.ts";
import { vectorNeeds } from "../../vectors/needs.ts";
import { Builder, DefinedNode, Namespace, UNKNOWN } from "./values.ts";
import { STATIC_ZOD } from "./zod-builders.ts";

export type Binding = { tree: AnyNode } | { value: unknown };

const NEXTVIZ = new Namespace({
  z: STATIC_ZOD,
  defineNode: new Builder(([options]) => new DefinedNode(options)),
  jsonSetting,
  textSetting,
  conditionsSetting,
  toolsSetting,
  modelSettings,
  modelNeeds,
  historySetting,
  embeddingSettings,
  embeddingNeeds,
  usageOutput,
  authSetting,
  pagePathSetting,
  SECRET_NAME,
  rateLimitSetting,
  vectorNeeds,
  rowSettings,
  fileReadSettings,
  columnsSetting,
  keepTableSetting,
  BODY_TYPES,
  FILE_FORMATS,
  SHELLS,
});
const ZOD = new Namespace({ ...Object.fromEntries(STATIC_ZOD.members), z: STATIC_ZOD });

/** esbuild has put every declaration at the top level, and the exports in one list at the end. */
export function topLevelOf({ body }: Program) {
  const bindings = new Map<string, Binding>([["undefined", { value: undefined }]]);
  let defaultName: string | undefined;
  let importsDefineNode = false;

  for (const statement of body) {
    if (statement.type === "ImportDeclaration") {
      for (const [name, value] of importsOf(statement)) {
        bindings.set(name, { value });
        importsDefineNode ||= value === NEXTVIZ || value === NEXTVIZ.members.get("defineNode");
      }
    } else if (statement.type === "VariableDeclaration") {
      for (const { id, init } of statement.declarations) {
        if (id.type === "Identifier" && init) bindings.set(id.name, { tree: init });
      }
    } else if (statement.type === "FunctionDeclaration") {
      bindings.set(statement.id.name, { tree: statement });
    } else if (statement.type === "ExportNamedDeclaration") {
      const found = statement.specifiers.find(({ exported }) => nameOf(exported) === "default");
      if (found) defaultName = nameOf(found.local);
    }
  }
  return { bindings, defaultName, importsDefineNode };
}

function importsOf({ source, specifiers }: ImportDeclaration): [string, unknown][] {
  const from = String(source.value);
  const isZod = /^zod(\/v4)?$|\/node_modules\/zod\//.test(from);
  const module = from === NEXTVIZ_IMPORT ? NEXTVIZ : isZod ? ZOD : undefined;
  return specifiers.map((each) => {
    const value = "imported" in each ? module?.members.get(nameOf(each.imported)) : module;
    return [each.local.name, value ?? UNKNOWN];
  });
}

function nameOf(tree: AnyNode): string {
  return String(ownField(tree, "name") ?? ownField(tree, "value"));
}
