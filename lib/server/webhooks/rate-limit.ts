import type { RateLimit } from "../../../nodes/input/on-http.ts";
import type { Project } from "../../project/project.ts";
import { SlidingWindow, tooManyRequests } from "../sliding-window.ts";
import type { Route } from "./router.ts";

/** By flow and node, so that saving a flow does not start its count again. */
const windows = new WeakMap<Project, Map<string, SlidingWindow>>();

/** Counts a request against its webhook's allowance in this process, or throws 429. */
export function limitRate(project: Project, { loaded, nodeId }: Route, limit: RateLimit): void {
  const { requests, perSeconds } = typeof limit === "number" ? perMinute(limit) : limit;
  const webhook = `${loaded.id}/${nodeId}`;
  const ofProject = windows.get(project) ?? new Map<string, SlidingWindow>();
  const window = ofProject.get(webhook) ?? new SlidingWindow();
  windows.set(project, ofProject.set(webhook, window));

  const waitMs = window.admit(requests, perSeconds * 1000);
  if (waitMs > 0) throw tooManyRequests(waitMs);
}

function perMinute(requests: number) {
  return { requests, perSeconds: 60 };
}
