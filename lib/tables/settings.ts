import * as z from "zod";

export const keepTableSetting = z.boolean().optional().meta({
  template: "none",
  advanced: true,
  description: "Writes this table among the run's files, even in the middle of a chain.",
});

/** One column's name, or a list of them. */
export const columnsSetting = z.union([z.string(), z.array(z.string())]);
