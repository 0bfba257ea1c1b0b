import { type Issue, unknownKeyMessage } from "../data/explain-issues.ts";
import { suggest } from "../data/near-miss.ts";
import { triggerOf } from "../engine.ts";
import { FlowError } from "../errors.ts";
import { ERROR_PORT } from "../node/ports.ts";
import type { Plan, PlannedNode } from "../runtime/plan/plan.ts";
import { findNode, handlesOf } from "./find-node.ts";
import { checkMatchers } from "./matchers.ts";
import type { Expectation, TestCase } from "./test-file.ts";

type Path = Issue["path"];

/** Each name in a case that its flow does not have, since such a slip could let the case pass. */
export function checkCase(testCase: TestCase, plan: Plan): Issue[] {
  const { trigger, secrets = {}, mocks, approvals, expect = {} } = testCase;
  const needed = plan.contract.secrets;
  return [
    ...caught(["trigger"], () => void triggerOf(plan, trigger)),
    ...Object.keys(secrets)
      .filter((name) => !needed.includes(name))
      .map((name) => ({
        path: ["secrets", name],
        message: `The flow uses no secret "${name}".${suggest(name, needed)}`,
      })),
    ...eachNode(plan, ["mocks"], mocks, (planned, given) => {
      const handles = handlesOf(plan, planned).filter((handle) => handle !== ERROR_PORT);
      const named = [given].flat().flatMap((mock) => [mock.handle, ...keysOf(mock.outputs)]);
      return unknownHandle(named, handles);
    }),
    ...eachNode(plan, ["approvals"], approvals, (planned, given) => {
      if (!planned.node.needsUserApproval) return "This node asks for no approval.";
      const edits = typeof given === "boolean" ? [] : [given].flat();
      return unknownSetting(
        edits.flatMap(({ settings }) => keysOf(settings)),
        planned,
      );
    }),
    ...eachNode(plan, ["expect", "nodes"], expect.nodes, (planned, expected) =>
      typeof expected === "string"
        ? undefined
        : unknownHandle([expected.handle], handlesOf(plan, planned)),
    ),
    ...checkExpectation(expect),
  ];
}

function checkExpectation({ status = "failed", error, ...values }: Expectation): Issue[] {
  const issues = checkMatchers(values, ["expect"]);
  if (error === undefined || status === "failed") return issues;
  return [...issues, { path: ["expect", "error"], message: "Only a failed run has an error." }];
}

function eachNode<Value>(
  plan: Plan,
  path: Path,
  byName: Record<string, Value> | undefined,
  faultOf: (planned: PlannedNode, value: Value) => string | undefined,
): Issue[] {
  return Object.entries(byName ?? {}).flatMap(([name, value]) =>
    caught([...path, name], () => faultOf(findNode(plan, name), value)),
  );
}

function caught(path: Path, faultOf: () => string | undefined): Issue[] {
  try {
    const message = faultOf();
    return message === undefined ? [] : [{ path, message }];
  } catch (thrown) {
    if (!(thrown instanceof FlowError)) throw thrown;
    return [{ path, message: thrown.message }];
  }
}

function unknownHandle(named: (string | undefined)[], handles: string[]): string | undefined {
  const handle = named.find((each) => each !== undefined && !handles.includes(each));
  if (handle === undefined) return undefined;
  return `The node has no handle "${handle}" for an output.${suggest(handle, handles)}`;
}

function unknownSetting(named: string[], { definition }: PlannedNode): string | undefined {
  const known = Object.keys(definition.settings.shape);
  const name = named.find((each) => !known.includes(each));
  return name === undefined ? undefined : unknownKeyMessage(name, known);
}

function keysOf(record: object | undefined): string[] {
  return Object.keys(record ?? {});
}
