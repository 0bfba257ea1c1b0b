import { FileError } from "../../../data/decode-file.ts";
import { ownField } from "../../../data/json.ts";
import type { FlowNode, Gap } from "../../flow.ts";
import { GAP_PREFIX } from "../../gaps.ts";
import type { Finding } from "../../problem.ts";
import type { Destination, Imported } from "../conversion.ts";
import { arrange } from "../graph/arrange.ts";
import { unknownKeyGap, unknownTypeMessage } from "../graph/gap-messages.ts";
import { convertRadhflow } from "./convert-radhflow.ts";

const STATED_CONTRACT =
  "An import gets only the contract that is inferred. State this one yourself, if you mean it.";

/** A pipeline as a flow that outlives its text, and so holds its own gaps. */
export function importRadhflow(text: string, destination: Destination): Imported {
  const { flow, notes, gaps, unused = [] } = convertRadhflow(text, destination);
  if (!flow) throw new FileError(gaps.at(-1)?.message ?? "", gaps.at(-1)?.line);

  const { contract, ...rest } = flow;
  const isUnused = ({ nodeId, line }: Finding) =>
    nodeId === undefined && unused.some((each) => each.line === line);
  const gapsAt = (id?: string) =>
    gaps.filter((gap) => gap.nodeId === id && !isUnused(gap)).map(({ message }) => ({ message }));
  const ownGaps = [
    ...gapsAt(),
    ...unused.map(({ key, value }) => unknownKeyGap(key, value)),
    ...(contract ? [{ message: STATED_CONTRACT, original: { contract: { ...contract } } }] : []),
  ];
  const nodes = flow.nodes.map((node) => withGaps(node, gapsAt(node.id), destination));
  const marked = { ...rest, nodes, importGaps: ownGaps.length > 0 ? ownGaps : undefined };
  return { flows: [{ flow: arrange(marked), notes: notes.filter((note) => !isUnused(note)) }] };
}

function withGaps(node: FlowNode, told: Gap[], { typeOf }: Destination): FlowNode {
  const { type, data } = node;
  const { settings } = typeOf(type) ?? {};
  if (!settings) {
    const [{ message } = { message: unknownTypeMessage(type) }, ...others] = told;
    const importGaps = [{ message, original: { type, ...data } }, ...others];
    return { ...node, type: GAP_PREFIX + type, data: {}, importGaps };
  }
  const isKnown = ([key]: [string, unknown]) =>
    Boolean(settings.additionalProperties) || ownField(settings.properties, key) !== undefined;
  const entries = Object.entries(data);
  const unknown = entries.filter((entry) => !isKnown(entry));
  const importGaps = [...told, ...unknown.map(([key, value]) => unknownKeyGap(key, value))];
  if (importGaps.length === 0) return node;
  return { ...node, data: Object.fromEntries(entries.filter(isKnown)), importGaps };
}
