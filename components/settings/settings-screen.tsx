import { AssistantSettings } from "../assistant/assistant-settings.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { Credentials } from "./credentials.tsx";
import { Globals } from "./globals.tsx";
import { ThemePicker } from "./theme-picker.tsx";

export function SettingsScreen() {
  const isDevelopment = useIsDevelopment();
  return (
    <div className="mx-auto flex max-w-4xl flex-col gap-8 p-6">
      <ThemePicker />
      {isDevelopment && (
        <>
          <Credentials />
          <Globals />
          <AssistantSettings />
        </>
      )}
    </div>
  );
}
