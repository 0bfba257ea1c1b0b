import {
  Blocks,
  ChartColumn,
  Hand,
  History,
  type LucideIcon,
  Server,
  Settings,
} from "lucide-react";
import type { ComponentType } from "react";
import { EnginesScreen } from "../engines/engines-screen.tsx";
import { ApprovalsBadge } from "../history/approvals-badge.tsx";
import { ApprovalsScreen } from "../history/approvals-screen.tsx";
import { DashboardScreen } from "../history/dashboard/dashboard-screen.tsx";
import { RunsScreen } from "../history/runs-screen.tsx";
import { ModulesScreen } from "../modules/modules-screen.tsx";
import { SettingsScreen } from "../settings/settings-screen.tsx";
import { type Access, isDevelopment, isOwner } from "../state/access.ts";

/** A page about the whole project, shown in place of the open flow at `?screen=<id>`. */
export interface Screen {
  id: string;
  title: string;
  icon: LucideIcon;
  Content: ComponentType;
  /** Stands beside its link, as a count does. */
  Badge?: ComponentType;
  isFor(access: Access): boolean;
}

const SCREENS: readonly Screen[] = [
  { id: "runs", title: "Runs", icon: History, Content: RunsScreen, isFor: isOwner },
  {
    id: "approvals",
    title: "Approvals",
    icon: Hand,
    Content: ApprovalsScreen,
    Badge: ApprovalsBadge,
    isFor: isOwner,
  },
  {
    id: "dashboard",
    title: "Dashboard",
    icon: ChartColumn,
    Content: DashboardScreen,
    isFor: isOwner,
  },
  { id: "engines", title: "Engines", icon: Server, Content: EnginesScreen, isFor: () => true },
  { id: "modules", title: "Modules", icon: Blocks, Content: ModulesScreen, isFor: isDevelopment },
  { id: "settings", title: "Settings", icon: Settings, Content: SettingsScreen, isFor: () => true },
];

export function screensFor(access: Access): Screen[] {
  return SCREENS.filter(({ isFor }) => isFor(access));
}
