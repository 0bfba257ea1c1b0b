import { ownField } from "../data/json.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { isFlowId } from "../flow/flow-id.ts";
import { MARK } from "./mark.ts";
import { SchemaNames } from "./schema-names.ts";
import { typeOf, WITH_OTHERS } from "./schema-to-type.ts";
import { payloadOf, type TriggerPayload } from "./trigger-payload.ts";
import { block, comment, keyOf } from "./type-syntax.ts";

/** So that one broken flow does not break the app's build as well. */
const UNCHECKED = "{ payload: unknown; triggers: { [id: string]: unknown } }";

/** The declaration file that tells `executeFlow` of these flows. */
export function declarationsOf(flows: readonly LoadedFlow[]): string {
  const aliases = new Aliases();
  const entries = flows.filter(({ id }) => isFlowId(id)).map((each) => entryOf(each, aliases));
  const parts = [
    `// ${MARK}\n/* eslint-disable */\nimport "nextviz";`,
    `declare module "nextviz" ${block([`interface FlowTypes ${block(entries)}`])}`,
    ...aliases.declared,
    ...(aliases.declared.some((each) => each.includes("WithOthers<")) ? [WITH_OTHERS] : []),
  ];
  return `${parts.join("\n\n")}\n`;
}

function entryOf({ id, plan }: LoadedFlow, aliases: Aliases): string {
  if (!plan)
    return `${comment("It has errors, so any payload compiles.")}${keyOf(id)}: ${UNCHECKED};`;
  const triggers = plan.triggers.map((trigger) => ({
    key: keyOf(trigger.node.id),
    type: aliases.declare(payloadOf(trigger, plan.flow), [id, trigger.node.id]),
  }));
  const members = [
    `payload: ${triggers[0]?.type ?? "unknown"};`,
    `triggers: ${block(triggers.map(({ key, type }) => `${key}: ${type};`))};`,
  ];
  return `${comment(plan.flow.description)}${keyOf(id)}: ${block(members)};`;
}

class Aliases {
  readonly declared: string[] = [];
  // Inside the module's block, the package's own export would be meant.
  readonly #names = new SchemaNames(["FlowPayload"]);

  /** Gives the name of the payload's type. */
  declare({ schema, request }: TriggerPayload, words: readonly string[]): string {
    if (schema === true) return "unknown";
    const named = this.#names.takeForParts(schema, [...words, request ? "input" : "payload"]);
    const whole = request
      ? [{ name: this.#names.take([...words, "payload"]), schema: request }]
      : [];
    const all = [...whole, ...named.values()];
    for (const { name, schema } of all) {
      const about = comment(ownField(schema, "description"));
      this.declared.push(`${about}export type ${name} = ${typeOf(schema, named).text};`);
    }
    return all[0]?.name ?? "unknown";
  }
}
