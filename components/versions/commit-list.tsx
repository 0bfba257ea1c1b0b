import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import type { ListedCommit, VersionList } from "../../lib/server/editor/version-protocol.ts";
import { useVersions } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Moment } from "../ui/moment.tsx";

/** One stop for Tab, and walked with the arrows. */
export function CommitList({ list }: { list: VersionList }) {
  const loadMore = useVersions((versions) => versions.loadMore);
  const box = useRef<HTMLDivElement>(null);
  const rows = () => [...(box.current?.querySelectorAll<HTMLElement>("[role=option]") ?? [])];

  useEffect(() => box.current?.querySelector<HTMLElement>("[aria-selected=true]")?.focus(), []);

  function walk(event: KeyboardEvent) {
    const all = rows();
    const from = all.findIndex((row) => row.contains(document.activeElement));
    const to = { ArrowDown: from + 1, ArrowUp: from - 1, Home: 0, End: all.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    if (to >= all.length - 1 && list.hasMore) void loadMore();
    all[to]?.focus();
    all[to]?.click();
  }

  return (
    <div className="max-h-[36%] flex-none overflow-y-auto border-b p-1.5">
      <div ref={box} role="listbox" aria-label="History" onKeyDown={walk}>
        {list.isUncommitted && (
          <Row hash={undefined} title="Uncommitted changes">
            The flow as it is now
          </Row>
        )}
        {list.commits.map((commit) => (
          <CommitRow key={commit.hash} commit={commit} />
        ))}
      </div>
      {list.hasMore && (
        <Button variant="quiet" onClick={loadMore}>
          Show older versions
        </Button>
      )}
      {!list.hasMore && list.isShallow && (
        <p className="px-2.5 py-1 text-2xs text-faint">
          This clone is shallow. <code className="font-mono">git fetch --unshallow</code> brings any
          older versions.
        </p>
      )}
    </div>
  );
}

function CommitRow({ commit }: { commit: ListedCommit }) {
  const { hash, shortHash, subject, author, time, formerFile } = commit;
  return (
    <Row hash={hash} title={subject || "(no subject)"}>
      <span className="flex gap-2">
        <span className="flex-none font-mono">{shortHash}</span>
        <span title={author} className="min-w-0 flex-1 truncate">
          {author}
        </span>
        <Moment time={time} />
      </span>
      {formerFile && <span className="block truncate">as {formerFile}</span>}
    </Row>
  );
}

interface RowProps {
  hash: string | undefined;
  title: string;
  children: ReactNode;
}

function Row({ hash, title, children }: RowProps) {
  const isChosen = useVersions((versions) => versions.hash === hash);
  const choose = useVersions((versions) => versions.choose);
  return (
    <button
      type="button"
      role="option"
      aria-selected={isChosen}
      tabIndex={isChosen ? 0 : -1}
      onClick={() => choose(hash)}
      className="block w-full rounded-md border-transparent border-l-2 px-2 py-1 text-left -outline-offset-1 hover:bg-hover aria-selected:border-accent aria-selected:bg-accent/10"
    >
      <span title={title} className={`block truncate text-xs ${hash ? "" : "italic"}`}>
        {title}
      </span>
      <span className="block text-2xs text-muted">{children}</span>
    </button>
  );
}
