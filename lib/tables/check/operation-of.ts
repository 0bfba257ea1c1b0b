import { isRecord, mapValues } from "../../data/json.ts";
import type { Conditions } from "../../runtime/conditions/conditions.ts";
import type { Operation } from "../operation.ts";
import { sourcesOf } from "../sql/written/query.ts";
import type { TableRole } from "../table-role.ts";
import type { WrittenSettings } from "./written-settings.ts";

export type DerivingRole = Exclude<TableRole, "read" | "rows" | "write" | "custom">;

/** What a node would ask of its inputs. A role is also a promise of how its settings are named. */
export function operationOf(role: DerivingRole, settings: WrittenSettings): Operation {
  const { values } = settings;
  const listOf = (name: string) => [values[name] ?? []].flat().map(String);
  const entriesOf = (name: string) => (isRecord(values[name]) ? values[name] : {});
  switch (role) {
    case "filter":
    case "partition":
      return { op: "filter", conditions: entriesOf("conditions") as Conditions };
    case "select":
      return { op: "select", fields: listOf("fields") };
    case "pull":
      return { op: "select", fields: listOf("field"), setting: "field" };
    case "dedup":
      return { ...values, op: role, key: listOf("key") } as Operation;
    case "join":
      return {
        ...values,
        op: role,
        left_key: listOf("left_key"),
        right_key: listOf("right_key"),
      } as Operation;
    case "group":
      return { op: role, by: listOf("by"), aggregations: entriesOf("aggregations") } as Operation;
    case "map": {
      const fields = mapValues(entriesOf("fields"), (text, name) =>
        settings.sqlAt(["fields", name], text),
      );
      return { op: role, fields, rename: mapValues(entriesOf("rename"), String) };
    }
    case "sql": {
      const query = settings.sqlAt(["query"], values.query ?? "");
      return { op: role, query, refs: sourcesOf(query).refs };
    }
    case "sort":
      return { by: [], ...values, op: role } as unknown as Operation;
    case "limit":
      return { op: role, count: Number(values.count), offset: Number(values.offset ?? 0) };
    case "concat":
      return { op: role };
  }
}
