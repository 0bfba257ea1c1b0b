import type { VersionComparison } from "../../lib/server/editor/version-protocol.ts";
import { useDraft } from "../state/hooks.ts";
import { Callout } from "../ui/callout.tsx";

/** Where a version, or what it is compared with, is not all that it should be. */
export function VersionNotes({ shown }: { shown: VersionComparison }) {
  const { against, version, base, review, goneTypes, isMasked } = shown;
  const isUnsaved = useDraft(({ save }) => ["failed", "conflict"].includes(save.status));
  return (
    <>
      {isUnsaved && (
        <Callout tone="warning" title="You have edits that are not saved">
          They are kept, but are not compared. Settle them before you restore a version.
        </Callout>
      )}
      {version.flow && base?.fault !== undefined && (
        <Callout tone="warning" title={review ? "All of it counts as new" : "Nothing is compared"}>
          {against === "now" ? "The file as it is now" : "The version before"} cannot be read.{" "}
          {base.fault}
        </Callout>
      )}
      {goneTypes.length > 0 && (
        <Callout tone="warning" title="It uses node types that are gone">
          The project no longer has {goneTypes.join(", ")}. This version cannot run until those
          nodes are replaced, or their files are back.
        </Callout>
      )}
      {isMasked && (
        <Callout tone="warning" title="It spells out a secret">
          The value is shown, and restored, as [masked]. Keep it as a secret, and name that in its
          place. If it is still in use, change it: git keeps it.
        </Callout>
      )}
    </>
  );
}
