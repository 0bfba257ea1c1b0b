import { Trash2 } from "lucide-react";
import type { ShareLink } from "../../lib/gateway/share-protocol.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Moment } from "../ui/moment.tsx";
import { LEVELS } from "./level-select.tsx";

interface LinkRowProps {
  link: ShareLink;
  onChange(): void;
  onDelete(): void;
}

export function LinkRow({ link, onChange, onDelete }: LinkRowProps) {
  const { link_name, permission_level, created_at, redeemed_by } = link;
  return (
    <li className="flex items-start gap-1 px-3 py-2">
      <div className="min-w-0 flex-1 text-faint">
        <p className="wrap-anywhere font-medium text-ink">{link_name}</p>
        <p>
          <span className="text-muted">{LEVELS[permission_level].label}</span> · Made{" "}
          <Moment time={created_at} />
        </p>
        {redeemed_by.length > 0 && (
          <details>
            <summary className="flex h-6 w-fit items-center underline hover:text-ink">
              Used by {redeemed_by.length}
            </summary>
            {redeemed_by.map(({ public_address }) => (
              <p key={public_address} className="font-mono">
                {public_address}
              </p>
            ))}
          </details>
        )}
      </div>
      <span className="mt-0.5 flex items-center gap-1">
        <Button aria-label={`Change level of ${link_name}`} onClick={onChange}>
          Change level
        </Button>
        <IconButton label={`Delete ${link_name}`} icon={Trash2} onClick={onDelete} />
      </span>
    </li>
  );
}
