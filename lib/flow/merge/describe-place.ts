import type { Path } from "./sides.ts";

/** The node and the setting that a path leads into, where it does. */
export function nodeAndSetting([list, id, key, ...rest]: Path) {
  const isSetting = list === "nodes" && key === "data" && rest.length > 0;
  return {
    nodeId: list === "nodes" || list === "edges" ? id : undefined,
    setting: isSetting ? rest.join(".") : undefined,
  };
}

/** Such as `node "send", setting "headers.accept"`. It is one line, whatever the names hold. */
export function describePlace(path: Path): string {
  const [list, id, ...rest] = path;
  const quote = (...keys: string[]) => JSON.stringify(keys.join("."));
  if (list === undefined) return "the flow";
  if (id === undefined) return quote(list);
  if (list === "edges") return `the edges into ${quote(id)}`;
  if (list === "stickyNotes") return `note ${quote(id)}`;
  if (list !== "nodes") return quote(...path);

  const { setting } = nodeAndSetting(path);
  if (setting !== undefined) return `node ${quote(id)}, setting ${quote(setting)}`;
  return rest.length > 0 ? `node ${quote(id)}, ${quote(...rest)}` : `node ${quote(id)}`;
}
