import { createContext, use } from "react";
import type { Viewer } from "../../lib/server/editor/viewer-protocol.ts";

/** Where the editor is served, and to whom. */
export interface Access {
  /** The app has the routes under /api/v1. */
  hasGateway: boolean;
  /** Who is signed in to a deployed app. In development there is nobody to sign in. */
  viewer?: Viewer;
}

export const AccessContext = createContext<Access>({ hasGateway: false });

export function useAccess(): Access {
  return use(AccessContext);
}

export function isDevelopment({ viewer }: Access): boolean {
  return viewer === undefined;
}

export function isOwner({ viewer }: Access): boolean {
  return viewer?.isOwner ?? true;
}

export function mayRun(access: Access, flowId: string): boolean {
  const shares = access.viewer?.shares ?? [];
  return isOwner(access) || shares.some((each) => each.flowId === flowId && each.level !== "view");
}

/** Files can be written, and secrets, git and previews are at hand. */
export function useIsDevelopment(): boolean {
  return isDevelopment(useAccess());
}

export function useIsOwner(): boolean {
  return isOwner(useAccess());
}
