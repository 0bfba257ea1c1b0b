import { conditionsSetting, defineNode, keepTableSetting, z } from "nextviz";

export default defineNode({
  type: "data.filter",
  label: "Filter rows",
  category: "processing",
  icon: "funnel",
  description: "Keeps the rows of a table that meet conditions.",
  table: "filter",
  immutable: true,
  settings: z.object({
    conditions: conditionsSetting.meta({ columnOf: "input" }),
    keepTable: keepTableSetting,
  }),
  execute: ({ conditions }, input, ctx) => ctx.tables.derive({ op: "filter", conditions }, [input]),
});
