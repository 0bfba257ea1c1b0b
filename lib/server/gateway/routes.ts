import { DEPLOYED_EDITOR_ROUTES } from "../deployed-editor/routes.ts";
import { MANAGEMENT_ROUTES } from "../management/routes.ts";
import { AUTH_ROUTES } from "./auth-routes.ts";
import { CLAIM_ROUTES } from "./claim-routes.ts";
import { ENGINE_ROUTES } from "./engine-routes.ts";
import { FAVOURITE_ROUTES } from "./favourite-routes.ts";
import type { Routes } from "./guards.ts";
import { JOB_ROUTES } from "./job-routes.ts";
import { KILL_SWITCH_ROUTES } from "./kill-switch-routes.ts";
import { OVERVIEW_ROUTES } from "./overview-routes.ts";
import { PUBLIC_ROUTES } from "./public-routes.ts";
import { SHARE_LINK_ROUTES } from "./share-link-routes.ts";

/** Every route of the gateway. Each needs a row in `tests/gateway/rows/`. */
export const GATEWAY_ROUTES: Routes = joinRoutes([
  // One a line.
  AUTH_ROUTES,
  ENGINE_ROUTES,
  CLAIM_ROUTES,
  SHARE_LINK_ROUTES,
  FAVOURITE_ROUTES,
  KILL_SWITCH_ROUTES,
  PUBLIC_ROUTES,
  OVERVIEW_ROUTES,
  DEPLOYED_EDITOR_ROUTES,
  ...MANAGEMENT_ROUTES,
  JOB_ROUTES,
]);

/** Two files may serve one path by different methods, and neither may replace the other's. */
function joinRoutes(groups: readonly Routes[]): Routes {
  const joined = new Map<string, Routes[keyof Routes]>();
  for (const [pattern, handlers] of groups.flatMap((group) => Object.entries(group))) {
    const others = joined.get(pattern) ?? {};
    const twice = Object.keys(handlers).find((method) => method in others);
    if (twice) throw new Error(`${twice} ${pattern} has two handlers.`);
    joined.set(pattern, { ...others, ...handlers });
  }
  return Object.fromEntries(joined);
}
