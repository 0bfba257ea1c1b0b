import { Search } from "lucide-react";
import { useState } from "react";
import type { NodeTypeInfo } from "../../lib/node/node-type.ts";
import { BuildModuleButton } from "../modules/builder-buttons.tsx";
import { useDraft, useIsReadOnly, useProject, useSession } from "../state/hooks.ts";
import { Input } from "../ui/inputs.tsx";
import { ProblemList } from "../ui/problem-list.tsx";
import { PaletteEntry } from "./palette-entry.tsx";
import { GROUPS, groupOf, searchNodeTypes } from "./search-node-types.ts";

export function Palette() {
  const { addNode } = useSession();
  const nodeTypes = useProject((project) => project.nodeTypes);
  const problems = useProject((project) => project.view?.problems);
  const isEditable = useDraft((draft) => draft.view?.flow !== undefined);
  const isReadOnly = useIsReadOnly();
  const [query, setQuery] = useState("");
  if (!isEditable || isReadOnly) return null;

  const matches = searchNodeTypes(nodeTypes, query);
  const groups = query.trim()
    ? [{ title: "matches", members: matches }]
    : GROUPS.map((title) => ({
        title,
        members: matches.filter((nodeType) => groupOf(nodeType) === title),
      }));

  return (
    <section aria-label="Palette" className="flex min-h-0 flex-1 flex-col">
      <div className="relative mx-3 mt-3 mb-1">
        <Search className="pointer-events-none absolute top-2 left-2 size-3 text-faint" />
        <Input
          type="search"
          aria-label="Search nodes"
          placeholder="Search nodes"
          className="pl-6.5"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          onKeyDown={({ key, ctrlKey, metaKey }) => {
            const isPlainEnter = key === "Enter" && !ctrlKey && !metaKey;
            if (isPlainEnter && query.trim() && matches[0]) addNode(matches[0].type);
          }}
        />
      </div>
      <div className="overflow-y-auto px-1.5 pb-2">
        <div className="mt-1">
          <BuildModuleButton variant="quiet" />
        </div>
        {groups.map(
          (group) =>
            group.members.length > 0 && (
              <Group key={group.title} {...group} showsSteps={query.trim() !== ""} />
            ),
        )}
        {matches.length === 0 && <p className="p-1.5 text-faint text-xs">No node matches.</p>}
        {problems && problems.length > 0 && (
          <div className="mt-3 px-1.5">
            <ProblemList problems={problems} />
          </div>
        )}
      </div>
    </section>
  );
}

interface GroupProps {
  title: string;
  members: NodeTypeInfo[];
  showsSteps: boolean;
}

function Group({ title, members, showsSteps }: GroupProps) {
  return (
    <>
      <h2 className="mt-2.5 mb-0.5 px-1.5 font-medium text-2xs text-faint capitalize">{title}</h2>
      <ul>
        {members.map((nodeType) => (
          <li key={nodeType.type}>
            <PaletteEntry nodeType={nodeType} showsStep={showsSteps} />
          </li>
        ))}
      </ul>
    </>
  );
}
