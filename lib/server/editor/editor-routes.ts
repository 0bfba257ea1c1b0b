import type { Project } from "../../project/project.ts";
import { decodeSegment } from "../decode-segment.ts";
import { methodNotAllowed, notFound } from "../replies.ts";
import { requireEditorAccess } from "./access.ts";
import { ASSET_ROUTES } from "./asset-routes.ts";
import { ASSISTANT_ROUTES } from "./assistant-routes.ts";
import { CASE_ROUTES } from "./case-routes.ts";
import { CHAT_ROUTES } from "./chat-routes.ts";
import { GLOBAL_ROUTES } from "./global-routes.ts";
import { HISTORY_ROUTES } from "./history-routes.ts";
import { JOURNAL_ROUTES } from "./journal-routes.ts";
import { LISTEN_ROUTES } from "./listen-routes.ts";
import { PIN_ROUTES } from "./pin-routes.ts";
import { PREVIEW_ROUTES } from "./preview-routes.ts";
import { PROJECT_ROUTES } from "./project-routes.ts";
import type { Routes } from "./route.ts";
import { RUN_ROUTES } from "./run-routes.ts";
import { SECRET_ROUTES } from "./secret-routes.ts";
import { SETUP_ROUTES } from "./setup-routes.ts";
import { TABLE_ROUTES } from "./table-routes.ts";
import { VERSION_ROUTES } from "./version-routes.ts";

export const EDITOR_ROUTES: Routes = {
  ...ASSET_ROUTES,
  ...ASSISTANT_ROUTES,
  ...PREVIEW_ROUTES,
  ...PROJECT_ROUTES,
  ...SETUP_ROUTES,
  ...RUN_ROUTES,
  ...JOURNAL_ROUTES,
  ...PIN_ROUTES,
  ...CASE_ROUTES,
  ...LISTEN_ROUTES,
  ...CHAT_ROUTES,
  ...HISTORY_ROUTES,
  ...SECRET_ROUTES,
  ...GLOBAL_ROUTES,
  ...TABLE_ROUTES,
  ...VERSION_ROUTES,
};

/** Access is checked here, before any route is looked for, so that no route can forget it. */
export async function handleEditorRoute(
  project: Project,
  request: Request,
  url: URL,
  path: string,
): Promise<Response> {
  await requireEditorAccess(request.headers, project.dataFolder);
  const [, name = "", id, rest = ""] = /^([^/]*)(?:\/([^/]*)(.*))?$/.exec(path) ?? [];
  const pattern = id === undefined ? name : `${name}/:id${rest}`;
  const handlers = Object.hasOwn(EDITOR_ROUTES, pattern) ? EDITOR_ROUTES[pattern] : undefined;
  if (!handlers) throw notFound();
  const handle = handlers[request.method];
  if (!handle) throw methodNotAllowed(request.method, Object.keys(handlers));
  return handle({ project, request, url, id: decodeSegment(id ?? "") });
}
