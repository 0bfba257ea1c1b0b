import { useIsDevelopment } from "../state/access.ts";
import { addressOfScreen, onPlainClick } from "./address.ts";
import type { Screen } from "./screens.ts";
import { useGoToScreen } from "./use-go-to-screen.ts";

export function ScreenLinks({ screens, shownId }: { screens: Screen[]; shownId?: string }) {
  // It keeps the last links clear of Next.js's development badge.
  const padding = useIsDevelopment() ? "pb-15" : "";
  const goToScreen = useGoToScreen();
  return (
    <nav
      aria-label="Project"
      className={`mt-auto flex flex-none flex-col border-t p-1.5 ${padding}`}
    >
      {screens.map(({ id, title, icon: Icon, Badge }) => (
        <a
          key={id}
          href={addressOfScreen(id)}
          aria-current={id === shownId ? "page" : undefined}
          onClick={onPlainClick(() => goToScreen(id))}
          className="flex h-6 items-center [@media(min-height:850px)]:h-7 gap-2 rounded-md px-1.5 text-muted text-xs hover:bg-hover hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
        >
          <Icon />
          <span className="mr-auto">{title}</span>
          {Badge && <Badge />}
        </a>
      ))}
    </nav>
  );
}
