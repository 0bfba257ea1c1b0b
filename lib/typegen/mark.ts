/** Near the top of each file that is ours to replace. */
export const MARK = "Written by `nextviz types`. Do not edit.";

// Not `nextviz/`, which a `baseUrl` would put in the package's place, nor a hidden folder, which
// TypeScript's `**` passes over.
export const TYPES_FOLDER = "nextviz-types";
