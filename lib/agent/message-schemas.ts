// The shapes of messages.ts, for a loop on a remote engine, which could send anything.
import * as z from "zod";
import { spendingSchema } from "../node/spending.ts";
import { pieceSchema } from "../node/stream-piece.ts";
import type { FromLoop, Turn } from "./messages.ts";

const count = z.int().min(0);
const amount = z.number().min(0);

export const turnSchema = z.object({
  message: z.object({
    role: z.literal("assistant"),
    text: z.string(),
    toolCalls: z
      .array(z.object({ id: z.string(), name: z.string(), arguments: z.string() }))
      .optional(),
    opaque: z.object({ format: z.string(), data: z.json() }).optional(),
  }),
  model: z.string(),
  usage: z.object({
    inputTokens: count,
    outputTokens: count,
    cachedTokens: count.optional(),
    cacheWriteTokens: count.optional(),
    cost: amount.optional(),
    isEstimate: z.boolean().optional(),
  }),
  cost: amount.nullable(),
}) satisfies z.ZodType<Turn>;

const request = <Type extends string, Given extends z.ZodType>(type: Type, given: Given) =>
  z.object({ type: z.literal(type), id: count, given });

export const fromLoopSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("stream"), piece: pieceSchema }),
  z.object({ type: z.literal("spend"), spending: spendingSchema }),
  z.object({ type: z.literal("release") }),
  request(
    "fetch",
    z.object({
      url: z.string(),
      method: z.string(),
      headers: z.array(z.tuple([z.string(), z.string()])),
      body: z.string().nullable(),
    }),
  ),
  request("read", count),
  request("reserve", z.object({ least: amount, most: amount })),
  request("callTools", turnSchema),
]) satisfies z.ZodType<FromLoop>;
