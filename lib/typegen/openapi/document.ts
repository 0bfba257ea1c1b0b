import type { JsonObject } from "../../data/json.ts";
import type { LoadedFlow } from "../../discovery/registry-interface.ts";
import { freeName } from "../../flow/free-name.ts";
import { compare } from "../../flow/write-flow.ts";
import { API_PATH } from "../../server/handle-request.ts";
import { type Route, routerOf } from "../../server/webhooks/router.ts";
import { MARK } from "../mark.ts";
import { TEXT } from "../object-schema.ts";
import { Components } from "./components.ts";
import { operationsOf } from "./operations.ts";

interface PathItem {
  path: string;
  item: JsonObject;
}

/** An OpenAPI 3.1 document for the webhooks and forms of the flows that can run. */
export function openApiOf(flows: readonly LoadedFlow[], basePath: string): JsonObject {
  const components = new Components();
  // To OpenAPI, paths that differ only in the names of their parameters are one path.
  const byShape = new Map<string, PathItem>();
  for (const route of routerOf(flows).all) {
    const { plan } = route.loaded;
    const trigger = plan?.byId.get(route.nodeId);
    if (!plan || !trigger || (route.kind !== "http" && route.kind !== "form")) continue;

    const shape = route.path.replace(/(?<=^|\/):\w+/g, ":");
    const { path, item } = byShape.get(shape) ?? pathItemOf(route);
    const offered = route.kind === "form" ? ["POST"] : [...new Set(route.methods)];
    const methods = offered.filter((method) => !(method.toLowerCase() in item));
    if (methods.length === 0) continue;
    byShape.set(shape, {
      path,
      item: { ...item, ...operationsOf(trigger, plan, methods, components) },
    });
  }

  const items = [...byShape.values()].sort((a, b) => compare(a.path, b.path));
  return {
    openapi: "3.1.0",
    "x-comment": MARK,
    info: { title: "Webhooks", version: "1" },
    servers: [{ url: basePath + API_PATH }],
    paths: Object.fromEntries(items.map(({ path, item }) => [path, item])),
    components: { schemas: components.schemas, securitySchemes: components.securitySchemes },
  };
}

function pathItemOf({ segments }: Route): PathItem {
  const names: string[] = [];
  const parts = segments.map((segment) => {
    if (!segment.startsWith(":")) return encodeURI(segment.toWellFormed());
    const name = freeName(segment.slice(1), (each) => names.includes(each));
    names.push(name);
    return `{${name}}`;
  });
  const parameters = names.map((name) => ({ name, in: "path", required: true, schema: TEXT }));
  return { path: `/${parts.join("/")}`, item: names.length > 0 ? { parameters } : {} };
}
