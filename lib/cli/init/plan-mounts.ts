import { readFileSync } from "node:fs";
import path from "node:path";
import { stampOf } from "../../data/file-stamp.ts";
import { UsageError } from "../output.ts";
import type { Change } from "./change.ts";
import { GATEWAY_MOUNTS, type GatewayMount, meetingOf } from "./gateway-mounts.ts";
import type { NextApp } from "./next-app.ts";
import { listRouteFiles, type RouteFile, urlOf } from "./route-files.ts";
import { GATEWAY_ROUTE, PAGE, ROUTE, rootLayout } from "./templates.ts";

interface Mount {
  folder: string;
  kind: "page" | "route";
  /** The export of ours that it passes on. */
  entry: string;
  content: string;
  about: string;
}

const EDITOR: Mount = {
  folder: "nextviz",
  kind: "page",
  entry: "nextviz/editor",
  content: PAGE,
  about: "the editor",
};

const HANDLERS: Mount = {
  folder: "api/nextviz/[...path]",
  kind: "route",
  entry: "nextviz/handlers",
  content: ROUTE,
  about: "the webhooks",
};

/** The languages that each kind of file can be written in, best first. */
const LANGUAGES = {
  page: { typed: ["tsx", "ts", "js", "jsx"], untyped: ["js", "jsx"] },
  route: { typed: ["ts", "tsx", "js", "jsx"], untyped: ["js", "jsx"] },
  layout: { typed: ["tsx", "js", "jsx"], untyped: ["js", "jsx"] },
};

interface Router extends NextApp {
  files: RouteFile[];
  extensions: readonly string[];
}

/** Where only running the config would tell its `pageExtensions`, the app's layouts do. */
export function planMounts(
  app: NextApp,
  pageExtensions: readonly string[] | undefined,
  withGateway: boolean,
): Change[] {
  const all = listRouteFiles(app);
  const layouts = all.filter(({ kind }) => kind === "layout");
  const extensions = pageExtensions ?? layouts.map(({ extension }) => extension);
  const isRouted = ({ extension }: RouteFile) =>
    extensions.includes(extension) || /^[jt]sx?$/.test(extension);
  const router = { ...app, extensions, files: all.filter(isRouted) };

  const page = planMount(router, EDITOR);
  const gateway = withGateway ? GATEWAY_MOUNTS.flatMap((each) => planGateway(router, each)) : [];
  return [page, ...planLayout(router, page), planMount(router, HANDLERS), ...gateway];
}

/** These addresses are not ours by name, so the app may have routes around them and among them. */
function planGateway(router: Router, gateway: GatewayMount): Change[] {
  const { base, tail, about } = gateway;
  const [folder, entry] = [base + tail, "nextviz/gateway"];
  const mount: Mount = { folder, kind: "route", entry, content: GATEWAY_ROUTE, about };
  const met = (how: ReturnType<typeof meetingOf>) =>
    router.files.filter((each) => meetingOf(gateway, each) === how);
  const rivals = met("in its way");
  const rival = rivals.find(({ url }) => url === urlOf(folder)) ?? rivals[0];
  const change = planBeside(router, mount, rival);
  if (change.action === "skipped") return [change];
  const preferred = met("behind it").map(({ file }): Change => {
    return { action: "kept", file, about: `is your own, and answers before ${about}` };
  });
  return [change, ...preferred];
}

function planMount(router: Router, mount: Mount): Change {
  const isRival = ({ kind, url }: RouteFile) => kind !== "layout" && url === urlOf(mount.folder);
  return planBeside(router, mount, router.files.find(isRival));
}

function planBeside(router: Router, mount: Mount, rival: RouteFile | undefined): Change {
  const { folder, kind, entry, content, about } = mount;
  const file = rival?.file ?? fileFor(router, folder, kind);
  if (!rival) return { action: "created", file, about, content };

  // A mount that was reformatted, moved to a group or added to is still the mount.
  const absolute = path.join(router.root, file);
  const isMount = stampOf(absolute) && readFileSync(absolute, "utf8").includes(entry);
  if (isMount) return { action: "kept", file, about };

  const command = content === GATEWAY_ROUTE ? "nextviz init --gateway" : "nextviz init";
  const step =
    `${file} is in the place of ${about}. Move it and run \`${command}\` again, which writes ` +
    `${fileFor(router, folder, kind)}:\n\n    ${content.trim()}`;
  return { action: "skipped", file, about: `is your own, in the place of ${about}`, step };
}

/** An app whose root layouts are all in groups, or under `[locale]`, has none above the editor. */
function planLayout(router: Router, page: Change): Change[] {
  const folder = `${router.appFolder}/${EDITOR.folder}`;
  if (page.action === "skipped" || path.posix.dirname(page.file) !== folder) return [];
  const isAbove = ({ kind, file }: RouteFile) =>
    kind === "layout" && [router.appFolder, folder].includes(path.posix.dirname(file));
  if (router.files.some(isAbove)) return [];

  const file = fileFor(router, EDITOR.folder, "layout");
  const content = rootLayout(file.endsWith(".tsx"));
  return [{ action: "created", file, about: "a root layout for the editor", content }];
}

function fileFor(router: Router, folder: string, kind: RouteFile["kind"]): string {
  const languages = LANGUAGES[kind][router.isTypeScript ? "typed" : "untyped"];
  const [extension] = languages.flatMap((language) =>
    router.extensions.filter((each) => each.split(".").at(-1) === language),
  );
  if (extension) return `${router.appFolder}/${folder}/${kind}.${extension}`;
  throw new UsageError(
    `The config's "pageExtensions" has none that a ${kind} can have. Add "${languages[0]}" to it.`,
  );
}
