import { jsonReply } from "../replies.ts";
import type { Routes } from "./route.ts";

export const TABLE_ROUTES: Routes = {
  "flows/:id/tables": {
    GET: async (call) =>
      jsonReply(await (await import("./tables/draft-tables.ts")).flowTables(call)),
  },
  "flows/:id/rows": {
    GET: async (call) =>
      jsonReply(await (await import("./tables/draft-tables.ts")).draftRows(call)),
  },
  "runs/:id/rows": {
    async GET({ project, id, url, request }) {
      const { runRows } = await import("./tables/run-rows.ts");
      return jsonReply(
        await runRows(project, id, url.searchParams.get("table") ?? "", request.signal),
      );
    },
  },
};
