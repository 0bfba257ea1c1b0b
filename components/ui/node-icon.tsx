import {
  ArrowDownUp,
  Blend,
  Bot,
  Braces,
  Brackets,
  CircleHelp,
  ClipboardList,
  Clock,
  Code,
  Cog,
  Columns3,
  CopyMinus,
  Database,
  Eye,
  FileInput,
  FileOutput,
  Funnel,
  Globe,
  Hash,
  ListEnd,
  LogOut,
  type LucideIcon,
  Mail,
  Merge,
  MessageCircle,
  MessagesSquare,
  OctagonX,
  Package,
  Pipette,
  Play,
  Plug,
  Repeat,
  Reply,
  Route,
  Rows3,
  ScrollText,
  Send,
  ShieldCheck,
  Sigma,
  Sparkles,
  Split,
  SquareFunction,
  Table,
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
  ["arrow-down-up", ArrowDownUp],
  ["blend", Blend],
  ["bot", Bot],
  ["braces", Braces],
  ["brackets", Brackets],
  ["clipboard-list", ClipboardList],
  ["clock", Clock],
  ["code", Code],
  ["columns-3", Columns3],
  ["copy-minus", CopyMinus],
  ["database", Database],
  ["eye", Eye],
  ["file-input", FileInput],
  ["file-output", FileOutput],
  ["funnel", Funnel],
  ["globe", Globe],
  ["hash", Hash],
  ["list-end", ListEnd],
  ["mail", Mail],
  ["merge", Merge],
  ["message-circle", MessageCircle],
  ["messages-square", MessagesSquare],
  ["octagon-x", OctagonX],
  ["package", Package],
  ["pipette", Pipette],
  ["play", Play],
  ["plug", Plug],
  ["repeat", Repeat],
  ["reply", Reply],
  ["route", Route],
  ["rows-3", Rows3],
  ["scroll-text", ScrollText],
  ["send", Send],
  ["sigma", Sigma],
  ["sparkles", Sparkles],
  ["split", Split],
  ["square-function", SquareFunction],
  ["table", Table],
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
