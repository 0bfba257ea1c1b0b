import { availableParallelism } from "node:os";
import { numberFromEnv } from "../../data/env-settings.ts";

/** A thread that reads CSV holds buffers that cannot be spilled. */
const MEGABYTES_A_THREAD = 100;

export interface EngineLimits {
  /** These three are for one query. */
  memoryMb: number;
  diskMb: number;
  threads: number;
  queriesAtOnce: number;
}

export function engineLimits(): EngineLimits {
  const memoryMb = numberFromEnv("NEXTVIZ_TABLE_MEMORY_MB", 600);
  return {
    memoryMb,
    diskMb: numberFromEnv("NEXTVIZ_TABLE_DISK_MB", 20_000),
    threads: Math.min(availableParallelism(), Math.ceil(memoryMb / MEGABYTES_A_THREAD)),
    queriesAtOnce: numberFromEnv("NEXTVIZ_TABLE_QUERIES", 2),
  };
}
