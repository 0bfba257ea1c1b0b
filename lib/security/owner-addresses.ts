/** The secret that lists the owners' addresses. */
export const OWNERS = "NEXTVIZ_OWNER";

/** Stands for a developer who has no wallet. No key has this address. */
export const DEVELOPER = `0x${"0".repeat(40)}`;

/** The addresses in a list such as `NEXTVIZ_OWNER`, in lower case. */
export function addressesIn(list = ""): string[] {
  return list.toLowerCase().match(/\b0x[0-9a-f]{40}\b/g) ?? [];
}
