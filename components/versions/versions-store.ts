import { createStore, type StoreApi } from "zustand/vanilla";
import type {
  Against,
  VersionComparison,
  VersionList,
} from "../../lib/server/editor/version-protocol.ts";
import type { Http } from "../api/http.ts";
import type { NodeTypes } from "../edits/edit.ts";
import type { ShownDraft } from "../state/shown-draft.ts";
import type { Workbench } from "../state/workbench-store.ts";
import { latestOnly } from "./latest-only.ts";
import { overlayOf } from "./overlay.ts";

/** A flow's history in git, and the version of it that the canvas shows. */
export interface Versions {
  isOpen: boolean;
  list?: VersionList;
  /** The chosen commit. With none, the uncommitted changes are chosen. */
  hash?: string;
  against: Against;
  /** It lags behind the choice while the next one loads. */
  shown?: VersionComparison;
  error?: string;
  isRestoring: boolean;
  /** Reads the history again, as far as it was read, and keeps the choice if it is still there. */
  reload(): Promise<void>;
  loadMore(): Promise<void>;
  choose(hash: string | undefined, against?: Against): Promise<void>;
  close(): void;
}

const CLOSED = {
  isOpen: false,
  isRestoring: false,
  list: undefined,
  hash: undefined,
  shown: undefined,
  error: undefined,
};

export function readComparison(
  http: Http,
  flowId: string,
  hash: string | undefined,
  against: Against,
): Promise<VersionComparison> {
  const query = new URLSearchParams({ against, ...(hash && { commit: hash }) });
  return http.get(`${http.route("flows", flowId, "version")}?${query}`);
}

export function createVersionsStore(
  api: { http: Http },
  flowId: string,
  draft: StoreApi<ShownDraft>,
  workbench: StoreApi<Workbench>,
  nodeTypes: () => NodeTypes,
) {
  return createStore<Versions>()((set, get) => {
    const report = (error: string | undefined) => set({ error });
    const [lists, comparisons] = [latestOnly(report), latestOnly(report)];

    async function withNextPage(earlier: VersionList["commits"]): Promise<VersionList> {
      const route = api.http.route("flows", flowId, "versions");
      const page = await api.http.get<VersionList>(`${route}?skip=${earlier.length}`);
      // A commit made since the last page pushes one of its rows into this one.
      const byHash = new Map([...earlier, ...page.commits].map((each) => [each.hash, each]));
      return { ...page, commits: [...byHash.values()] };
    }

    async function readAgain(): Promise<VersionList> {
      // The server compares with the file.
      await draft.getState().flush();
      const count = get().list?.commits.length ?? 0;
      let list = await withNextPage([]);
      const pages = Math.ceil(count / list.commits.length);
      for (let page = 1; page < pages && list.hasMore; page++)
        list = await withNextPage(list.commits);
      return list;
    }

    function draw(shown: VersionComparison) {
      const isDrawn = draft.getState().version !== undefined;
      if (isDrawn && JSON.stringify(shown) === JSON.stringify(get().shown)) return;
      set({ shown });
      const { against, version, base, view, review } = shown;
      const own = view ?? draft.getState().view;
      if (!own) return;
      const flow = version.flow ?? { id: flowId, nodes: [], edges: [], layout: {} };
      const { sizes } = workbench.getState();
      const overlay = review && overlayOf(base?.flow, flow, review.diff, nodeTypes(), sizes);
      const revision = [version.commit?.hash, against, view?.revision].join();
      draft.getState().cover({ ...own, problems: view?.problems ?? [], flow, revision, overlay });
    }

    function uncover() {
      comparisons.cancel();
      if (get().shown) draft.getState().showVersion(undefined);
      set({ shown: undefined });
    }

    return {
      ...CLOSED,
      against: "previous",

      async reload() {
        const list = await lists.request(readAgain);
        if (!list) return;
        set({ list });
        const { hash, choose } = get();
        const isListed = list.commits.some((commit) => commit.hash === hash);
        const first = list.isUncommitted ? undefined : list.commits[0]?.hash;
        if (list.commits.length === 0) uncover();
        else await choose(isListed ? hash : first);
      },

      async loadMore() {
        const list = await lists.request(() => withNextPage(get().list?.commits ?? []));
        if (list) set({ list });
      },

      async choose(hash, against = get().against) {
        set({ hash, against });
        const shown = await comparisons.request(() =>
          readComparison(api.http, flowId, hash, hash === undefined ? "previous" : against),
        );
        if (shown) draw(shown);
      },

      close() {
        lists.cancel();
        uncover();
        set(CLOSED);
      },
    };
  });
}
