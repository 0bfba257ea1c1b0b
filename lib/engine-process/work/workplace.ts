import type { Contract } from "../../security/contract.ts";
import type { JobNews } from "../protocol.ts";

type WithoutJobId<News> = News extends unknown ? Omit<News, "jobId"> : never;

/** What one job has to work with. */
export interface Workplace {
  root: string;
  dataFolder: string;
  /** The job's own folder, which is removed after it. */
  scratch: string;
  /** The folder for work that several jobs share, such as an install. */
  engineScratch: string;
  sdksFrom: readonly string[];
  /** What a command with no sandbox inherits. By default, all of the engine's environment. */
  hostEnv?: Record<string, string>;
  /** From the signed job. It is the only thing that says what the work may do. */
  contract: Contract;
  signal: AbortSignal;
  /** Aborts when the engine shuts down. */
  closing: AbortSignal;
  report(news: WithoutJobId<JobNews>): void;
  /** Set by work that takes messages. */
  onMessage?(line: string): void;
}
