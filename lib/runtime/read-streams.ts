import { isSameStrand, keyOf, type RunEvent, type Step, type StreamPiece } from "./events.ts";

/** What one step has streamed in its latest try. */
export interface StepStream {
  step: Step;
  pieces: StreamPiece[];
  isOver: boolean;
  /** It streamed more than a journal keeps. */
  isCut: boolean;
}

/**
 * The streams of a journal in the order that they began, with pieces that belong together joined.
 * It takes the events one at a time, and a list that it has given never changes.
 */
export class StreamFold {
  readonly #streams = new Map<string, StepStream>();
  #list: readonly StepStream[] | undefined;

  /** The same list, until an event changes a stream. */
  list(): readonly StepStream[] {
    this.#list ??= [...this.#streams.values()].map((stream) => ({
      ...stream,
      pieces: [...stream.pieces],
    }));
    return this.#list;
  }

  add(event: RunEvent): void {
    if (event.type === "stream" && event.isFresh) {
      this.#drop(keyOf(event));
    } else if (event.type === "stream") {
      const { nodeId, scope, kind, text, tool, callId, isCut = false } = event;
      const key = keyOf(event);
      const { pieces = [], isOver = false } = this.#streams.get(key) ?? {};
      append(pieces, { kind, text, tool, callId });
      this.#put(key, { step: { nodeId, scope }, pieces, isOver, isCut });
    } else if (this.#streams.size === 0) {
      // Most runs stream nothing, and are spared a key for each event.
    } else if (event.type === "node.retrying") {
      this.#drop(keyOf(event));
    } else if (event.type === "run.resumed" && event.afterCrash) {
      for (const [key, { isOver }] of this.#streams) if (!isOver) this.#drop(key);
    } else if (/^node\.(succeeded|failed|cancelled)$/.test(event.type) && "nodeId" in event) {
      const stream = this.#streams.get(keyOf(event));
      if (stream) this.#put(keyOf(event), { ...stream, isOver: true });
    }
  }

  #put(key: string, stream: StepStream): void {
    this.#streams.set(key, stream);
    this.#list = undefined;
  }

  #drop(key: string): void {
    if (this.#streams.delete(key)) this.#list = undefined;
  }
}

/** The arguments of several calls may arrive mixed. */
function append(pieces: StreamPiece[], piece: StreamPiece): void {
  const first = piece.callId ? 0 : pieces.length - 1;
  const at = pieces.findLastIndex((each, index) => index >= first && isSameStrand(each, piece));
  const earlier = pieces[at];
  if (earlier) pieces[at] = { ...earlier, text: earlier.text + piece.text };
  else pieces.push(piece);
}
