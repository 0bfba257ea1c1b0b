import * as z from "zod";
import { type Json, toText } from "../data/json.ts";
import type { SettingMeta } from "./node-type.ts";

/** Text. A template that gives another kind of value is turned into text too. */
export const textSetting = z.preprocess(
  (value) => (value === undefined ? value : toText(value)),
  z.string(),
);

/** Any JSON. Settings are JSON already, so there is nothing to check and nothing to copy. */
export const jsonSetting = z.custom<Json>().meta({ control: "json" });

/** `name` is from a flow's file, so it may be one that every object has, such as `constructor`. */
export function metaOfSetting(settings: z.ZodObject | undefined, name: string): SettingMeta {
  return settings && Object.hasOwn(settings.shape, name) ? metaOf(settings.shape[name]) : {};
}

/** A schema's `.meta()`, through wrappers such as `.optional()`. */
export function metaOf(schema: z.ZodType | undefined): SettingMeta {
  if (!schema) return {};
  const inner = "innerType" in schema.def ? metaOf(schema.def.innerType as z.ZodType) : {};
  return { ...inner, ...schema.meta() };
}
