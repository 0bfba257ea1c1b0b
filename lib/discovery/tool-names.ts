import type { Problem } from "../flow/problem.ts";
import { TOOL_NAME, TOOL_NAME_RULE } from "../mcp/fault-of-tool.ts";
import type { LoadedFlow } from "./registry-interface.ts";

interface Claim {
  file: string;
  nodeId: string;
  name: string;
  isDefault: boolean;
}

const known = new WeakMap<readonly LoadedFlow[], Problem[]>();

/** The onMcp triggers that cannot have the name they would go by. None of them is served. */
export function toolNameProblems(flows: readonly LoadedFlow[]): Problem[] {
  const problems = known.get(flows) ?? findProblems(flows.flatMap(claimsOf));
  known.set(flows, problems);
  return problems;
}

/** Read from the flow as it is written, so that a flow with an error still owns its names. */
function claimsOf({ id, file, flow }: LoadedFlow): Claim[] {
  return (flow?.nodes ?? [])
    .filter(({ type, active }) => type === "onMcp" && active !== false)
    .map(({ id: nodeId, data: { name } }) => {
      return { file, nodeId, name: String(name ?? id), isDefault: name === undefined };
    });
}

function findProblems(claims: Claim[]): Problem[] {
  const byName = new Map(claims.map(({ name }): [string, Claim[]] => [name, []]));
  for (const claim of claims) byName.get(claim.name)?.push(claim);
  return claims.flatMap((claim): Problem[] => {
    const message = faultOfClaim(claim, byName.get(claim.name) ?? []);
    const { file, nodeId } = claim;
    return message ? [{ severity: "error", file, nodeId, setting: "name", message }] : [];
  });
}

function faultOfClaim(claim: Claim, namesakes: Claim[]): string | undefined {
  if (claim.isDefault && !TOOL_NAME.test(claim.name)) {
    return `The flow's id cannot name a tool, so give it a name. ${TOOL_NAME_RULE}`;
  }
  const rival = namesakes.find((other) => other !== claim);
  return (
    rival && `"${rival.nodeId}" in ${rival.file} is also the tool "${claim.name}". Rename one.`
  );
}
