import { createContext, use, useMemo } from "react";
import { type StoreApi, useStore } from "zustand";
import type { Flow } from "../../lib/flow/flow.ts";
import type { Problem } from "../../lib/flow/problem.ts";
import type { FlowSummary } from "../../lib/server/editor-protocol.ts";
import type { Versions } from "../versions/versions-store.ts";
import { mayRun, useAccess, useIsDevelopment } from "./access.ts";
import type { FlowSession } from "./flow-session.ts";
import type { Project } from "./project-store.ts";
import type { Runs } from "./run-store.ts";
import type { ShownDraft } from "./shown-draft.ts";
import type { Workbench } from "./workbench-store.ts";

export const ProjectContext = createContext<StoreApi<Project> | undefined>(undefined);
export const SessionContext = createContext<FlowSession | undefined>(undefined);

const NO_PROBLEMS: readonly Problem[] = [];
const NO_FLOWS: readonly FlowSummary[] = [];

export function useProject<T>(select: (project: Project) => T): T {
  const store = use(ProjectContext);
  if (!store) throw new Error("useProject needs a ProjectContext above it.");
  return useStore(store, select);
}

export function useProjectFlows(): readonly FlowSummary[] {
  return useProject((project) => project.view?.flows ?? NO_FLOWS);
}

export function useSession(): FlowSession {
  const session = use(SessionContext);
  if (!session) throw new Error("useSession needs a SessionContext above it.");
  return session;
}

export function useDraft<T>(select: (draft: ShownDraft) => T): T {
  return useStore(useSession().draft, select);
}

export function useIsPastVersion(): boolean {
  return useDraft((draft) => draft.version !== undefined);
}

/** A past version or a deployed flow is on screen. It ignores edits, so controls should not offer them. */
export function useIsReadOnly(): boolean {
  const isDevelopment = useIsDevelopment();
  return useIsPastVersion() || !isDevelopment;
}

export function useCanRun(): boolean {
  const isAllowed = mayRun(useAccess(), useSession().flowId);
  return !useIsPastVersion() && isAllowed;
}

export function useFlow<T>(select: (flow: Flow) => T): T {
  return useDraft((draft) => select(draft.history.present));
}

/** What the server found wrong with the flow when it was last read or saved. */
export function useProblems(): readonly Problem[] {
  const own = useDraft((draft) => draft.view?.problems ?? NO_PROBLEMS);
  const ofTables = useWorkbench(({ tables }) => tables?.problems);
  return useMemo(() => (ofTables?.length ? [...own, ...ofTables] : own), [own, ofTables]);
}

export function useRuns<T>(select: (runs: Runs) => T): T {
  return useStore(useSession().runs, select);
}

export function useWorkbench<T>(select: (workbench: Workbench) => T): T {
  return useStore(useSession().workbench, select);
}

export function useVersions<T>(select: (versions: Versions) => T): T {
  return useStore(useSession().versions, select);
}
