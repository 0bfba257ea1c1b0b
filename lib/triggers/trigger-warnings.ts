import { suggest } from "../data/near-miss.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import type { Problem } from "../flow/problem.ts";
import { denial } from "../security/contract.ts";
import { isCovered, normalizePath } from "../security/path-scope.ts";
import { mayWriteWhereItWatches } from "./file/loop-brake.ts";
import { type Trigger, triggersOf, warningAbout } from "./trigger.ts";

const knownIds = new WeakMap<readonly LoadedFlow[], Set<string>>();

/** Where a valid flow's triggers will not do what they seem to. */
export function triggerWarnings(loaded: LoadedFlow, all: readonly LoadedFlow[]): Problem[] {
  return [
    ...triggersOf([loaded], "onFile").flatMap((each) => [...aboutWatchedPath(each)]),
    ...triggersOf([loaded], "onFailure").flatMap((each) => [
      ...aboutHandledFlows(each, idsOf(all)),
    ]),
  ];
}

function idsOf(all: readonly LoadedFlow[]): Set<string> {
  const ids = knownIds.get(all) ?? new Set(all.map(({ id }) => id));
  knownIds.set(all, ids);
  return ids;
}

function* aboutWatchedPath(trigger: Trigger<"onFile">): Generator<Problem> {
  const { path } = trigger.settings;
  const { contract } = trigger.plan;
  if (!isCovered(normalizePath(path) ?? path, contract.read)) {
    const what = `It will not fire, since the contract does not allow this flow to read ${path}.`;
    yield warningAbout(trigger, denial(what, contract, "read", path).message);
  }
  if (mayWriteWhereItWatches(trigger)) {
    yield warningAbout(
      trigger,
      `The flow may write where it watches (${path}), and so fire itself.`,
    );
  }
}

function* aboutHandledFlows(trigger: Trigger<"onFailure">, ids: Set<string>): Generator<Problem> {
  for (const id of trigger.settings.flows ?? []) {
    if (id === trigger.plan.flow.id) {
      yield warningAbout(trigger, "A flow's own failure never fires it.");
    } else if (!ids.has(id)) {
      yield warningAbout(trigger, `There is no flow "${id}".${suggest(id, ids)}`);
    }
  }
}
