import { findFlow } from "../../../discovery/find-flow.ts";
import { maskerOfKnown } from "../../../project/known-secrets.ts";
import { withDraftQuery } from "../../../tables/check/draft-query.ts";
import { type FollowedNode, shapeAtPort } from "../../../tables/check/follow-tables.ts";
import { type Shape, stampFor } from "../../../tables/check/shape.ts";
import { givesTable } from "../../../tables/table-role.ts";
import { checkTables } from "../../check-tables.ts";
import type { Call } from "../route.ts";
import type { FlowTables, TablePreview } from "../table-protocol.ts";
import { firstRows, maskColumns } from "./first-rows.ts";
import { lastRunRows } from "./run-rows.ts";

export async function flowTables({ project, id, request }: Call): Promise<FlowTables> {
  const checked = await checkTables(project, await findFlow(project.registry, id), request.signal);
  const masker = await maskerOfKnown(project);
  const nodes = [...(checked?.nodes ?? [])];
  return {
    problems: checked?.problems ?? [],
    outputs: nodes.flatMap(
      ([
        nodeId,
        {
          output: { columns },
        },
      ]) => (columns ? [{ nodeId, columns: maskColumns(columns, masker) }] : []),
    ),
    stamps: nodes.map(([nodeId, followed]) => {
      const { recipe, obstacle } = shownShape(followed, "");
      return { nodeId, stamp: recipe?.stamp ?? stampFor([obstacle]) };
    }),
  };
}

/** From the flow as it is saved, or else from the last run. */
export async function draftRows({ project, id, url, request }: Call): Promise<TablePreview> {
  const [nodeId, port] = [url.searchParams.get("node") ?? "", url.searchParams.get("port") ?? ""];
  const checked = await checkTables(project, await findFlow(project.registry, id), request.signal);
  const followed = checked?.nodes.get(nodeId);
  if (!checked || !followed) {
    return { outcome: "unavailable", message: `The saved flow has no table at "${nodeId}".` };
  }
  const { recipe, obstacle } = shownShape(followed, port);
  if (obstacle !== undefined) return { outcome: "unavailable", message: obstacle };
  if (!recipe) {
    const { planned } = followed;
    const sources = showsInput(followed)
      ? planned.incoming.map((edge) => ({ nodeId: edge.parent.node.id, port: edge.port }))
      : [{ nodeId, port }];
    return lastRunRows(project, id, sources, request.signal);
  }
  const { contract } = checked;
  const masker = await maskerOfKnown(project);
  return withDraftQuery(checked, recipe, (query) =>
    firstRows({ project, contract, masker, signal: request.signal }, query),
  );
}

function shownShape(followed: FollowedNode, port: string): Shape {
  return showsInput(followed) ? followed.input : shapeAtPort(followed, port);
}

/** It gives no table, or would have to run to give one. */
function showsInput({ planned: { definition } }: FollowedNode): boolean {
  return definition.table ? !givesTable(definition.table) : definition.perRow !== undefined;
}
