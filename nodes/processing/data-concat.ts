import { defineNode, keepTableSetting, z } from "nextviz";

export default defineNode({
  type: "data.concat",
  label: "Stack tables",
  category: "processing",
  icon: "rows-3",
  description: "Puts tables one below another in edge order, by column name.",
  table: "concat",
  immutable: true,
  settings: z.object({ keepTable: keepTableSetting }),
  execute: (_settings, _input, { tables }) => tables.derive({ op: "concat" }, tables.inputs()),
});
