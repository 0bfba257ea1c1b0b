import type { NewShareLink } from "../../lib/gateway/share-protocol.ts";
import { ShownOnceDialog } from "../dialogs/shown-once-dialog.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { CopyField } from "../ui/copy-field.tsx";
import { LEVELS } from "./level-select.tsx";

export function NewLinkDialog({ link, onClose }: { link: NewShareLink; onClose(): void }) {
  const { link_name, permission_level, preset_name, share_token } = link;
  const query = new URLSearchParams({ flow: preset_name, share: share_token });
  // The development editor has no sign-in, so a link to it would lead a guest nowhere.
  const isDevelopment = useIsDevelopment();

  return (
    <ShownOnceDialog
      title={`“${link_name}” is ready`}
      description={`Send it to those who should have access. ${LEVELS[permission_level].allows}`}
      warning="If you lose it, delete this link and make another."
      onClose={onClose}
    >
      {!isDevelopment && (
        <CopyField label="Link" text={`${location.origin}${location.pathname}?${query}`} />
      )}
      <CopyField
        label="Token"
        text={share_token}
        hint={`A program sends it as X-Share-Token with a signed request.${isDevelopment ? " For a link that opens in a browser, make it in the deployed app." : ""}`}
      />
    </ShownOnceDialog>
  );
}
