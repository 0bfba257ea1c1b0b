import { numberFromEnv, warnOnce } from "../../data/env-settings.ts";
import type { Project } from "../../project/project.ts";
import { SlidingWindow, tooManyRequests } from "../sliding-window.ts";
import type { Call } from "./call.ts";
import { TRUST_PROXY } from "./client.ts";

const MINUTE_MS = 60_000;
const MOST_WINDOWS = 10_000;

/** What one client may do in a minute, as a multiple of `NEXTVIZ_RATE_LIMIT`. */
const ALLOWANCES = {
  signIn: 1,
  newUser: 1,
  failure: 1,
  serviceKey: 1,
  health: 2,
  public: 2,
  asset: 10,
};

export type Allowance = keyof typeof ALLOWANCES;

type Sender = Pick<Call, "project" | "client">;

/** In order of last use. */
const windows = new WeakMap<Project, Map<string, SlidingWindow>>();

/** Counts a request against its sender's allowance in this process, or throws 429. */
export function spend(sender: Sender, allowance: Allowance): void {
  refuseFor(sender, windowOf(sender, allowance).admit(sizeOf(allowance), MINUTE_MS));
}

/** Throws 429 if the allowance is used up, and counts nothing. */
export function requireUnspent(sender: Sender, allowance: Allowance): void {
  refuseFor(sender, windowOf(sender, allowance).waitMs(sizeOf(allowance), MINUTE_MS));
}

function sizeOf(allowance: Allowance): number {
  return ALLOWANCES[allowance] * numberFromEnv("NEXTVIZ_RATE_LIMIT", 60);
}

function windowOf({ project, client }: Sender, allowance: Allowance): SlidingWindow {
  const ofProject = windows.get(project) ?? new Map<string, SlidingWindow>();
  const key = `${allowance} ${client.network ?? "unknown"}`;
  const window = ofProject.get(key) ?? new SlidingWindow();
  ofProject.delete(key);
  windows.set(project, ofProject.set(key, window));
  const [idlest = key] = ofProject.keys();
  if (ofProject.size > MOST_WINDOWS) ofProject.delete(idlest);
  return window;
}

function refuseFor({ client }: Sender, waitMs: number): void {
  if (waitMs === 0) return;
  if (!client.network) {
    const advice = `Behind a proxy, set ${TRUST_PROXY}=1 to give each its own.`;
    warnOnce(`The gateway cannot tell clients apart, so they share one rate limit. ${advice}`);
  }
  throw tooManyRequests(waitMs);
}
