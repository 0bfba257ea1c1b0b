import {
  Bot,
  Braces,
  CircleHelp,
  ClipboardList,
  Clock,
  Code,
  Cog,
  Database,
  Eye,
  FileInput,
  FileOutput,
  Globe,
  Hash,
  LogOut,
  type LucideIcon,
  Mail,
  Merge,
  MessageCircle,
  MessagesSquare,
  OctagonX,
  Package,
  Play,
  Plug,
  Repeat,
  Reply,
  Route,
  ScrollText,
  Send,
  ShieldCheck,
  Sparkles,
  Split,
  Terminal,
  TextSearch,
  Type,
  Variable,
  Webhook,
  Zap,
} from "lucide-react";
import { memo } from "react";
import type { Category, NodeTypeInfo } from "../../lib/node/node-type.ts";

/** Listed one by one, so that the rest of Lucide stays out of the bundle. */
const ICONS = new Map<string | undefined, LucideIcon>([
  ["bot", Bot],
  ["braces", Braces],
  ["clipboard-list", ClipboardList],
  ["clock", Clock],
  ["code", Code],
  ["database", Database],
  ["eye", Eye],
  ["file-input", FileInput],
  ["file-output", FileOutput],
  ["globe", Globe],
  ["hash", Hash],
  ["mail", Mail],
  ["merge", Merge],
  ["message-circle", MessageCircle],
  ["messages-square", MessagesSquare],
  ["octagon-x", OctagonX],
  ["package", Package],
  ["play", Play],
  ["plug", Plug],
  ["repeat", Repeat],
  ["reply", Reply],
  ["route", Route],
  ["scroll-text", ScrollText],
  ["send", Send],
  ["sparkles", Sparkles],
  ["split", Split],
  ["terminal", Terminal],
  ["text-search", TextSearch],
  ["type", Type],
  ["variable", Variable],
  ["webhook", Webhook],
]);

const CATEGORY_LOOKS: Record<Category, { icon: LucideIcon; colours: string }> = {
  input: { icon: Zap, colours: "bg-input/12 text-input" },
  processing: { icon: Cog, colours: "bg-processing/12 text-processing" },
  routing: { icon: Split, colours: "bg-routing/12 text-routing" },
  output: { icon: LogOut, colours: "bg-output/12 text-output" },
  validation: { icon: ShieldCheck, colours: "bg-validation/12 text-validation" },
  integration: { icon: Plug, colours: "bg-integration/12 text-integration" },
};

const UNKNOWN_LOOK = { icon: CircleHelp, colours: "bg-hover text-muted" };

const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}/u;

interface NodeIconProps {
  nodeType: NodeTypeInfo | undefined;
  small?: boolean;
}

export const NodeIcon = memo(function NodeIcon({ nodeType, small }: NodeIconProps) {
  const look = nodeType ? CATEGORY_LOOKS[nodeType.category] : UNKNOWN_LOOK;
  const Icon = ICONS.get(nodeType?.icon) ?? look.icon;
  const size = small ? "size-5 rounded-[5px] text-xs" : "size-8 rounded-lg text-base";
  return (
    <span aria-hidden className={`grid flex-none place-items-center ${size} ${look.colours}`}>
      {EMOJI.test(nodeType?.icon ?? "") ? (
        nodeType?.icon
      ) : (
        <Icon className={small ? "size-3" : "size-4"} />
      )}
    </span>
  );
});
