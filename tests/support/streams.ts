import { StreamFold } from "../../lib/runtime/read-streams.ts";

export function readStreams(events) {
  const fold = new StreamFold();
  for (const event of events) fold.add(event);
  return fold.list();
}
