import { type Json, mapValues } from "../data/json.ts";
import { moduleIssues } from "../discovery/module-file.ts";
import { flowIdFromName, isFlowId } from "../flow/flow-id.ts";
import { convertFile } from "../flow/import/convert-file.ts";
import { destinationIn } from "./import-destination.ts";
import { ImportSecrets } from "./import-secrets.ts";
import { knownSecrets, secretNames } from "./known-secrets.ts";
import type { Project } from "./project.ts";
import type { Import } from "./read-import.ts";

export interface ImportFile {
  name: string;
  content: Uint8Array;
  /** A file by its path from this one. */
  textBeside?(file: string): string | undefined;
}

/** Another tool's file as flows that spell out no secret. It gives nothing for a file of ours. */
export async function convertImport(
  project: Project,
  { name, text, stem, textBeside }: ImportFile & { text: string; stem: string },
): Promise<Import | undefined> {
  const [nodes, present] = [await project.registry.nodes(), await project.registry.flows()];
  const converted = convertFile(name, text, {
    ...destinationIn(project.root, nodes),
    flowId: isFlowId(stem) ? stem : flowIdFromName(stem),
    flowOf: (id) => present.find((each) => each.id === id)?.flow,
    textBeside: (file) => textBeside?.(file),
    faultOfModule: (module) => moduleIssues(module)[0]?.message,
  });
  if (!converted) return undefined;

  const { format, flows, modules = new Map<string, Json>() } = converted;
  const taken = [
    ...(await secretNames(project, await project.secrets.all())),
    ...Object.keys(process.env),
  ];
  const secrets = new ImportSecrets(flows[0]?.flow.id ?? "", await knownSecrets(project), taken);
  function lift() {
    const lifted = mapValues(Object.fromEntries(modules), (json, id) => secrets.inModule(id, json));
    const gaps = Object.values(lifted).flatMap(({ gap }) => gap ?? []);
    return {
      modules: new Map(Object.entries(lifted).map(([id, { module }]) => [id, module])),
      flows: flows.map(({ flow, notes }) => {
        const importGaps =
          gaps.length > 0 ? [...(flow.importGaps ?? []), ...gaps] : flow.importGaps;
        return { flow: secrets.inFlow({ ...flow, importGaps }, nodes), notes };
      }),
    };
  }
  // The first pass learns the values, which may also stand where nothing marks them.
  lift();
  return { format, ...lift(), secrets: secrets.names };
}
