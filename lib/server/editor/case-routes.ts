import { saveCase } from "../../testing/record/save-case.ts";
import { jsonReply } from "../replies.ts";
import type { Routes } from "./route.ts";

export const CASE_ROUTES: Routes = {
  "runs/:id/case": {
    POST: async ({ project, id }) => jsonReply(await saveCase(project, id), 201),
  },
};
