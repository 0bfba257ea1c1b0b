import type { JsonObject } from "../../../data/json.ts";
import type { ImportDestination, Imported } from "../conversion.ts";
import { Draft } from "../graph/draft.ts";
import { Fields } from "../graph/fields.ts";
import { FLOWORK_TYPES } from "./built-in-nodes.ts";
import { moduleStep, readModules } from "./modules.ts";

export function convertFlowork(json: JsonObject, destination: ImportDestination): Imported {
  const top = new Fields(json);
  const draft = new Draft(top, destination.flowId);
  const modules = readModules(top, draft, destination);
  for (const node of draft.nodes) {
    const module = modules.find(({ aliases }) => aliases.includes(node.foreignType));
    node.step = module
      ? moduleStep(node, module)
      : FLOWORK_TYPES.get(node.foreignType)?.(node, draft);
  }
  return {
    flows: [draft.finish()],
    modules: new Map(modules.map(({ name, json }) => [name, json])),
  };
}
