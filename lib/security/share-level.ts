/** What a share link allows on its flow. Each level includes those before it. */
export const SHARE_LEVELS = ["view", "view-run", "view-edit-run"] as const;

export type ShareLevel = (typeof SHARE_LEVELS)[number];

export function reaches(held: ShareLevel, needed: ShareLevel): boolean {
  return SHARE_LEVELS.indexOf(held) >= SHARE_LEVELS.indexOf(needed);
}
