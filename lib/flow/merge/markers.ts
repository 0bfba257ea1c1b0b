import type { Piece } from "./merge-lines.ts";
import type { Side } from "./sides.ts";

const MARKER = /^([<|=>])\1{6,}( |\r?$)/;
const SECTION_AFTER: Record<string, string> = { "<": "ours", "|": "base", "=": "theirs" };

/** Git's own markers, so that every editor and merge tool offers its buttons. */
export function writeMarkers(pieces: readonly Piece[]): string {
  const lines = pieces.flatMap((piece) => {
    if (typeof piece === "string") return piece;
    const about = piece.about ? `: ${piece.about}` : "";
    return [`<<<<<<< ours${about}`, ...piece.ours, "=======", ...piece.theirs, ">>>>>>> theirs"];
  });
  return lines.join("\n");
}

/** The text with every conflict settled for one side. */
export function takeSide(text: string, side: Side): string {
  let section: string | undefined;
  const lines = text.split("\n").filter((line) => {
    const [, sign] = MARKER.exec(line) ?? [];
    if (sign) section = SECTION_AFTER[sign];
    return !sign && (section === undefined || section === side);
  });
  return lines.join("\n");
}
