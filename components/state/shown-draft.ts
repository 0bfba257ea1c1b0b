import { createStore, type StoreApi } from "zustand/vanilla";
import type { Flow } from "../../lib/flow/flow.ts";
import type { FlowView } from "../../lib/server/editor-protocol.ts";
import { startHistory } from "../edits/history.ts";
import { placeNodes } from "../edits/placement.ts";
import type { Overlay } from "../versions/overlay.ts";
import type { Draft } from "./draft-store.ts";

/** A flow as it once was. An `overlay` is drawn in its place. */
type PastVersion = FlowView & { flow: Flow; overlay?: Overlay };

export interface ShownDraft extends Draft {
  /** While there is one, `view` and `history` are its own, and edits are ignored. */
  version?: PastVersion;
  /** Shows the draft, and then the version if one comes. A later call wins. */
  showVersion(coming: Promise<PastVersion | undefined> | undefined): void;
  /** Shows a version at once, with no draft in between. */
  cover(version: PastVersion): void;
}

/**
 * What the editor draws: the draft, or a past version in front of it. The version never enters the
 * draft, which alone can save, and the draft keeps its edits and its undo history meanwhile.
 * A deployed flow takes no edit at all.
 */
export function createShownDraft(draft: StoreApi<Draft>, isDeployed = false) {
  return createStore<ShownDraft>()((set, get) => {
    let awaited: Promise<PastVersion | undefined> | undefined;

    function facts() {
      const { view, history, loadError, save } = draft.getState();
      return { view, history, loadError, save };
    }

    function cover(version: PastVersion) {
      awaited = undefined;
      const history = startHistory(version.overlay?.flow ?? placeNodes(version.flow));
      set({ version, view: version, history, loadError: undefined });
    }

    const uncovered = () => (get().version ? undefined : draft.getState());
    const editable = () => (isDeployed ? undefined : uncovered());
    draft.subscribe(({ save }) => set(get().version ? { save } : facts()));

    return {
      ...draft.getState(),
      cover,
      edit: (edit, gesture) => editable()?.edit(edit, gesture),
      undo: () => editable()?.undo(),
      redo: () => editable()?.redo(),

      async refresh() {
        // The file may be gone, and is not asked for while it would not be drawn.
        let latest: typeof awaited;
        do {
          latest = awaited;
          await latest;
        } while (latest !== awaited);
        await uncovered()?.refresh();
      },

      showVersion(coming) {
        awaited = coming;
        void coming?.then((version) => version && awaited === coming && cover(version));
        if (!get().version) return;
        set({ ...facts(), version: undefined });
        void get().refresh();
      },
    };
  });
}
