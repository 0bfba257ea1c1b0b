import type { Routes } from "../gateway/guards.ts";
import { CREDENTIAL_ROUTES } from "./credential-routes.ts";
import { READ_ROUTES } from "./read-routes.ts";
import { RUN_ROUTES } from "./run-routes.ts";
import { WRITE_ROUTES } from "./write-routes.ts";

export const MANAGEMENT_ROUTES: Routes[] = [
  READ_ROUTES,
  WRITE_ROUTES,
  RUN_ROUTES,
  CREDENTIAL_ROUTES,
];
