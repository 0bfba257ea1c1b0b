import type { Relation } from "../relation.ts";

/** A relation and all that it is made of, each after its own inputs. */
export function partsOf(relation: Relation): Relation[] {
  return [...(relation.kind === "derived" ? relation.inputs.flatMap(partsOf) : []), relation];
}

/** A copy in which `change` has been applied to each part, after its inputs. */
export async function mapParts(
  relation: Relation,
  change: (part: Relation) => Promise<Relation>,
): Promise<Relation> {
  if (relation.kind !== "derived") return change(relation);
  const inputs: Relation[] = [];
  for (const input of relation.inputs) inputs.push(await mapParts(input, change));
  return change({ ...relation, inputs });
}
