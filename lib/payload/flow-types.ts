/**
 * The project's flows by id, which the file that `nextviz types` writes fills in. Each has the
 * `payload` of the trigger that fires by default, and those of all its `triggers` by id.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to
export interface FlowTypes {}

/** The id of one of the project's flows. Any text, until `nextviz types` has been run. */
export type FlowId = [keyof FlowTypes] extends [never] ? string : keyof FlowTypes;

/** What a flow takes. Of a union of ids, what all of them take. */
export type FlowPayload<Id extends string, Trigger extends string = never> = (
  Id extends unknown
    ? (payload: OrLeftOut<PayloadOf<Id, Trigger>>) => void
    : never
) extends (payload: infer Payload) => void
  ? Payload
  : never;

export type FlowIdWithoutPayload = {
  [Id in keyof FlowTypes]: undefined extends FlowPayload<Id> ? Id : never;
}[keyof FlowTypes];

export type TriggerId<Id extends string> = Id extends keyof FlowTypes
  ? keyof TriggersOf<Id> & string
  : string;

/** A name that is written out must be one of `Known`. One that is only known at run time passes. */
export type Among<Name extends string, Known> = Name extends Known
  ? Name
  : Empty extends Record<Name, true>
    ? Name
    : Known;

type Empty = Record<never, never>;

/** A payload that is left out is `{}`. */
type OrLeftOut<Payload> = Empty extends Payload ? Payload | undefined : Payload;

type FieldOf<Holder, Key> = Key extends keyof Holder ? Holder[Key] : unknown;

type TriggersOf<Id> = FieldOf<FieldOf<FlowTypes, Id>, "triggers">;

type PayloadOf<Id, Trigger> = [Trigger] extends [never]
  ? FieldOf<FieldOf<FlowTypes, Id>, "payload">
  : FieldOf<TriggersOf<Id>, Trigger>;
