/** Near the top of each file that is ours to replace. */
export const MARK = "Written by `nextviz types`. Do not edit.";
