import * as z from "zod";
import { explainIssues, type Issue, unknownKeyMessage } from "../../data/explain-issues.ts";
import { formatPath } from "../../data/format-path.ts";
import { nearMiss } from "../../data/near-miss.ts";
import { nodeSchema } from "../../flow/file-schema.ts";
import type { Finding } from "../../flow/problem.ts";
import { unsetSettings } from "../../node/unset-settings.ts";
import type { PlannedNode } from "./plan.ts";

/** Checks what is known of a node's settings now. What a template gives is checked as it runs. */
export function* checkSettings(planned: PlannedNode): Generator<Finding> {
  const { node, definition, settings, incoming } = planned;
  const schema = definition.settings;
  const fed = incoming.flatMap(({ setting }) => (setting === undefined ? [] : [[setting]]));
  const laterPaths = [...fed, ...settings.templates.map(({ path }) => path)];

  const findings: Finding[] = [...settings.findings, ...unknownSettings(node.data, schema)];
  const parsed = schema.safeParse(node.data);
  if (parsed.success) {
    if (laterPaths.length === 0) planned.fixedSettings = parsed.data;
  } else {
    // A setting that is misspelt or malformed has had its say, and is not also missing.
    const names = Object.keys(schema.shape);
    const told = findings.map(({ setting = "" }) => nearMiss(setting, names) ?? setting);
    for (const issue of explainIssues(schema, node.data)) {
      const setting = formatPath(issue.path);
      if (told.includes(setting) || laterPaths.some((path) => isAtOrBelow(issue, path))) continue;
      findings.push({ setting: setting || undefined, message: issue.message });
    }
  }

  if (findings.length === 0 && definition.file === undefined) {
    const parentTypes = incoming.map(({ parent }) => parent.node.type);
    const data = { ...node.data, ...Object.fromEntries(fed.map(([name]) => [name, null])) };
    const finding = definition.check?.({
      data,
      parentTypes,
      needsUserApproval: node.needsUserApproval === true,
    });
    if (finding) findings.push(finding);
  }
  findings.push(...unsetSettings(schema, [...Object.keys(node.data), ...fed.flat()]));
  for (const finding of findings) yield { nodeId: node.id, ...finding };
}

function unknownSettings(data: object, schema: z.ZodObject): Finding[] {
  const { catchall } = schema.def;
  if (catchall && !(catchall instanceof z.ZodNever)) return [];
  // React Flow keeps a node's caption in `data.label`.
  const unknown = Object.keys(data).filter((k) => !Object.hasOwn(schema.shape, k) && k !== "label");
  return unknown.map((setting) => ({
    setting,
    message: Object.hasOwn(nodeSchema.shape, setting)
      ? `"${setting}" goes beside "data", not inside it.`
      : unknownKeyMessage(setting, Object.keys(schema.shape)),
  }));
}

function isAtOrBelow(issue: Issue, path: readonly PropertyKey[]): boolean {
  return path.every((key, at) => issue.path[at] === key);
}
