// The page's address: `?flow=` names the open flow, `&run=` the run that is shown on it,
// `?screen=` a page that is shown in their place, and `?token=` may bring the terminal's token.
import type { MouseEvent } from "react";

export function addressedFlowId(): string | undefined {
  return new URLSearchParams(location.search).get("flow") || undefined;
}

export function addressedRunId(): string | undefined {
  return new URLSearchParams(location.search).get("run") || undefined;
}

export function addressedScreenId(): string | undefined {
  return new URLSearchParams(location.search).get("screen") || undefined;
}

/** `?screen=settings&secret=NAME` opens the form for that credential. */
export function addressedSecretName(): string | undefined {
  return new URLSearchParams(location.search).get("secret") || undefined;
}

/** `?share=` brings a share link's token, which a deployed app redeems for whoever signs in. */
export function addressedShareToken(): string | undefined {
  return new URLSearchParams(location.search).get("share") || undefined;
}

export function dropSecretFromAddress(): void {
  takeFromAddress("secret");
}

export function addressOfScreen(screenId: string): string {
  return `?${new URLSearchParams({ screen: screenId })}`;
}

/** A link's `onClick`, which follows it within the page. A click with a key held is the browser's. */
export function onPlainClick(follow: () => void) {
  return (click: MouseEvent) => {
    if (click.ctrlKey || click.metaKey || click.shiftKey) return;
    click.preventDefault();
    follow();
  };
}

export function addressOfFlow(flowId: string, runId?: string): string {
  return `?${new URLSearchParams({ flow: flowId, ...(runId && { run: runId }) })}`;
}

export function pushFlowAddress(flowId: string): void {
  if (flowId !== addressedFlowId()) history.pushState(null, "", addressOfFlow(flowId));
}

export function pushRunAddress(flowId: string, runId: string): void {
  if (runId !== addressedRunId()) history.pushState(null, "", addressOfFlow(flowId, runId));
}

/** Leaves no entry for Back to return to. With no flow, the address names none. */
export function replaceAddress(flowId?: string, runId?: string): void {
  const address = flowId === undefined ? location.pathname : addressOfFlow(flowId, runId);
  history.replaceState(null, "", address);
}

/** Removes the token from the address, so that it is not bookmarked or shared. */
export function takeTokenFromAddress(): string | undefined {
  return takeFromAddress("token");
}

function takeFromAddress(name: string): string | undefined {
  const address = new URL(location.href);
  const value = address.searchParams.get(name);
  if (value === null) return undefined;
  address.searchParams.delete(name);
  history.replaceState(null, "", address);
  return value;
}

export function dropFragment(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
