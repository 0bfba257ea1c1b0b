import { FileJson } from "lucide-react";
import { Input } from "../ui/inputs.tsx";

/** A file, or the text in the box for a link. */
export type Source = File | string;

interface ImportSourceProps {
  source: Source;
  onChange(source: Source): void;
}

export function ImportSource({ source, onChange }: ImportSourceProps) {
  const isFile = source instanceof File;
  return (
    <>
      <div
        className={`relative flex flex-none items-center justify-center gap-2 rounded-lg border border-line-strong border-dashed px-3 text-muted outline-accent hover:bg-raised has-focus-visible:outline-2 ${source === "" ? "h-28" : "h-9"}`}
      >
        <FileJson />
        <span className="truncate">
          {isFile ? source.name : "Choose a flow file, or drop it here"}
        </span>
        {/* Stretched over the box, the input itself takes a dropped file. */}
        <input
          type="file"
          accept=".json,.yaml,.yml,application/json"
          aria-label="Flow file"
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onChange={({ target }) => {
            const file = target.files?.[0];
            if (file) onChange(file);
            // So that the same file can be chosen again once it is repaired.
            target.value = "";
          }}
        />
      </div>
      <Input
        aria-label="Share link"
        placeholder="Or paste a share link"
        className="flex-none"
        value={isFile ? "" : source}
        onChange={({ target }) => onChange(target.value)}
        // Enter after a paste would confirm a review that no one has read.
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      />
    </>
  );
}
