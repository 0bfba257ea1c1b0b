// As a named import, `z` would bring all of its locales into the editor's bundle.
import * as z from "zod";
import type { Json } from "../data/json.ts";

/** The longest delay that a timer can hold. */
const MAX_MS = 2 ** 31 - 1;

// What comes here was parsed from JSON, and `z.record` would drop a `__proto__` key.
const jsonObject = z.custom<Record<string, Json>>(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  "It should be an object.",
);

const nodeId = z
  .string()
  .min(1)
  .max(200)
  .refine((id) => id !== "__proto__" && !/\p{Cc}/u.test(id), "Choose another id for this node.");

const importGaps = z
  .array(z.strictObject({ message: z.string(), original: z.custom<Json>().optional() }))
  .optional();

export const nodeSchema = z.object({
  id: nodeId,
  type: z.string().min(1),
  label: z.string().optional(),
  data: jsonObject.nullish(),
  timeoutMs: z.int().min(1).max(MAX_MS).optional(),
  retry: z
    .looseObject({
      attempts: z.int().min(1).max(100),
      delayMs: z.int().min(0).max(MAX_MS).optional(),
    })
    .optional(),
  onError: z.enum(["fail", "route"]).optional(),
  needsUserApproval: z.boolean().optional(),
  bypass: z.boolean().optional(),
  active: z.boolean().optional(),
  importGaps,
  position: z.object({ x: z.number(), y: z.number() }).optional(),
});

export const edgeSchema = z.object({
  source: z.string(),
  sourceHandle: z.string().nullish(),
  target: z.string(),
  targetHandle: z.string().nullish(),
});

export const flowSchema = z.object({
  $schema: z.string().optional(),
  version: z.int().min(1).optional(),
  id: z.string().optional(),
  name: z.string().optional(),
  description: z.string().optional(),
  concurrency: z.int().min(1).optional(),
  contract: z
    .looseObject({
      gas: z.int().min(0).optional(),
      http: z.array(z.string()).optional(),
      connect: z.array(z.string()).optional(),
      secrets: z.array(z.string()).optional(),
      read: z.array(z.string()).optional(),
      write: z.array(z.string()).optional(),
      shell: z.enum(["sandboxed", "network", "host"]).optional(),
      nix: z.array(z.string()).optional(),
    })
    .optional(),
  importGaps,
  nodes: z.array(nodeSchema),
  edges: z.array(edgeSchema).default([]),
  layout: z.record(z.string(), z.tuple([z.number(), z.number()])).optional(),
});

/** What React Flow adds to describe a canvas. It is accepted, and not written back. */
export const CANVAS_KEYS = {
  flow: ["viewport"],
  node: [
    ...["selected", "dragging", "width", "height", "measured", "positionAbsolute", "resizing"],
    ...["sourcePosition", "targetPosition", "style", "className", "zIndex"],
    ...["draggable", "selectable", "connectable", "deletable"],
  ],
  edge: ["id", "type", "selected", "animated", "style", "className", "markerStart", "markerEnd"],
};
