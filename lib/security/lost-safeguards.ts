import { isDeepStrictEqual } from "node:util";
import { isRecord, type Json } from "../data/json.ts";
import { nodesById } from "../flow/diff/diff-flows.ts";
import type { Flow, FlowNode } from "../flow/flow.ts";
import { webhooksOf } from "../flow/webhooks.ts";
import { isLive, lostApprovals, newTools } from "./lost-approvals.ts";
import { Paths } from "./paths.ts";

/** These fire only for someone who can run the flow already. */
const CALLED_TRIGGERS = ["onManual", "subflowInput"];
/** The settings of a trigger that say who may fire it. */
const GUARDS = ["auth", "allowedChats"];
/** The settings of a trigger that turn some requests away, whoever sends them. */
const FILTERS = ["dedupeKey", "schema", "inputSchema"];
/** The one trigger that has a rate limit when it states none. */
const DEFAULT_RATE_LIMITS = new Map([["onChat", 30]]);

/**
 * How a change opens a flow up in ways that its contract does not show: who can start it, and what
 * no longer waits for a person. One sentence for each.
 */
export function lostSafeguards(
  before: Flow | undefined,
  after: Flow,
  isTrigger: (type: string) => boolean,
): string[] {
  const older = nodesById(before);
  const triggers = after.nodes.filter(
    ({ type, active }) => isTrigger(type) && active !== false && !CALLED_TRIGGERS.includes(type),
  );
  return [
    ...triggers.flatMap((node) => {
      const earlier = older.get(node.id);
      const isNew = !before || earlier?.type !== node.type || earlier.active === false;
      if (isNew) return aboutNewTrigger(node, after);
      return [
        ...aboutGuards(earlier, node),
        ...aboutLimits(earlier, node),
        ...aboutAddress(node.id, before, after),
        ...aboutReach(node.id, before, after, isTrigger),
      ];
    }),
    ...lostWithin(before, after),
  ];
}

/** Those that are not about its triggers, and so are lost to each flow that calls it too. */
export function lostWithin(before: Flow | undefined, after: Flow): string[] {
  const older = nodesById(before);
  const shells = after.nodes.filter((node) => node.type === "shell" && isLive(node));
  return [
    ...lostApprovals(before, after),
    ...newTools(before, after),
    ...shells.flatMap((node) => [...aboutShell(older.get(node.id), node)]),
  ];
}

function aboutNewTrigger(node: FlowNode, flow: Flow): string {
  const address = addressOf(node.id, flow);
  const start = `A new trigger, "${node.id}" (${node.type}), starts the flow`;
  if (address === undefined) return `${start}.`;
  return `${start} on ${address}${isOpen(node, flow) ? ", for anyone who can reach it" : ""}.`;
}

function isOpen({ id, data }: FlowNode, flow: Flow): boolean {
  return addressOf(id, flow) !== undefined && !GUARDS.some((name) => isSet(data[name]));
}

/** One edge from an open trigger undoes another trigger's `auth`. */
function* aboutReach(id: string, before: Flow, after: Flow, isTrigger: (type: string) => boolean) {
  const openIn = (flow: Flow) =>
    flow.nodes.filter((node) => isTrigger(node.type) && isOpen(node, flow)).map((node) => node.id);
  const wereOpen = openIn(before);
  if (!wereOpen.includes(id) || !openIn(after).includes(id)) return;

  const runBy = (ids: string[], flow: Flow) => {
    const paths = new Paths(flow);
    // A node with no parent runs whichever trigger fired.
    const loose = paths.roots.filter(({ type }) => !isTrigger(type)).map((node) => node.id);
    return paths.from([...ids, ...loose]);
  };
  const [was, is] = [runBy(wereOpen, before), runBy([id], after)];
  const opened = before.nodes.filter((node) => is.has(node.id) && !was.has(node.id));
  const names = opened.map((node) => `"${node.id}"`).join(", ");
  if (names) yield `Anyone who can reach "${id}" can now run ${names}.`;
}

function* aboutGuards({ data: before }: FlowNode, { id, data: after }: FlowNode) {
  for (const guard of GUARDS.filter((name) => isSet(before[name]))) {
    if (!isSet(after[guard])) {
      yield `"${id}" has lost its ${guard}: anyone who can reach it can start the flow.`;
    } else if (!isAsStrict(before[guard], after[guard])) {
      yield `"${id}" checks its callers in another way.`;
    }
  }
}

/** A list of callers may be made shorter. */
function isAsStrict(before: Json | undefined, after: Json | undefined): boolean {
  if (!Array.isArray(before) || !Array.isArray(after)) return isDeepStrictEqual(before, after);
  return after.every((caller) => before.includes(caller));
}

function* aboutLimits(before: FlowNode, after: FlowNode) {
  const rate = requestsAMinute(after);
  if (rate > requestsAMinute(before)) {
    yield `"${after.id}" has ${rate === Infinity ? "lost its" : "a higher"} rate limit.`;
  }
  for (const filter of FILTERS) {
    const isLost = isSet(before.data[filter]) && !isSet(after.data[filter]);
    if (isLost) yield `"${after.id}" has lost its ${filter}.`;
  }
}

function requestsAMinute({ type, data }: FlowNode): number {
  const { rateLimit = DEFAULT_RATE_LIMITS.get(type) } = data;
  if (isRecord(rateLimit)) return (Number(rateLimit.requests) * 60) / Number(rateLimit.perSeconds);
  return typeof rateLimit === "number" ? rateLimit : Infinity;
}

function isSet(value: Json | undefined): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function aboutAddress(id: string, before: Flow, after: Flow): string[] {
  const [earlier, address] = [addressOf(id, before), addressOf(id, after)];
  return earlier === address ? [] : [`"${id}" answers ${address} in place of ${earlier}.`];
}

function addressOf(id: string, flow: Flow): string | undefined {
  const webhook = webhooksOf(flow).find(({ nodeId }) => nodeId === id);
  return webhook && `${webhook.methods.join(", ")} /${webhook.path}`;
}

function* aboutShell(earlier: FlowNode | undefined, node: FlowNode) {
  const isInSafeMode = ({ data }: FlowNode) =>
    (data.mode ?? "command") === "command" && (data.safetyLevel ?? "safe") === "safe";
  if (earlier?.type === "shell" && isInSafeMode(earlier) && !isInSafeMode(node)) {
    yield `"${node.id}" has left safe mode.`;
  }
  if (node.data.runGenerated && !earlier?.data.runGenerated) {
    yield `"${node.id}" runs generated text as a command.`;
  }
}
