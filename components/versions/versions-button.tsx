import { GitCompareArrows } from "lucide-react";
import { useEffect, useRef } from "react";
import { useSession, useVersions } from "../state/hooks.ts";
import { IconButton } from "../ui/button.tsx";
import { toggleVersions } from "./version-commands.ts";

export function VersionsButton() {
  const session = useSession();
  const isOpen = useVersions((versions) => versions.isOpen);
  const button = useRef<HTMLButtonElement>(null);

  // The panel takes the focus away with it.
  useEffect(() => {
    if (!isOpen) return;
    return () => {
      if (document.activeElement === document.body) button.current?.focus();
    };
  }, [isOpen]);

  return (
    <IconButton
      ref={button}
      label="Versions"
      icon={GitCompareArrows}
      aria-pressed={isOpen}
      onClick={() => toggleVersions(session)}
    />
  );
}
