import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type { NextApp } from "./next-app.ts";

/** A file that Next.js gives a meaning by its name. */
export interface RouteFile {
  /** Relative to the project. */
  file: string;
  kind: "page" | "route" | "layout";
  /** All after the kind, such as `tsx` or `page.tsx`. */
  extension: string;
  /** The URL path that its folder answers: see `urlOf`. */
  url: string;
}

const KINDS = ["page", "route", "layout"] as const;

/** The App Router's files, and the Pages Router's, since the two share one set of URLs. */
export function listRouteFiles({
  root,
  appFolder,
}: Pick<NextApp, "root" | "appFolder">): RouteFile[] {
  const pagesFolder = appFolder.replace(/app$/, "pages");
  const inApp = filesIn(root, appFolder).flatMap(({ file, folder, stem, extension }) => {
    const kind = KINDS.find((each) => each === stem);
    return kind ? [{ file, kind, extension, url: urlOf(folder) }] : [];
  });
  const inPages = filesIn(root, pagesFolder).map(({ file, folder, stem, extension }) => {
    const url = urlOf(stem === "index" ? folder : `${folder}/${stem}`);
    return { file, kind: "page" as const, extension, url };
  });
  return [...inApp, ...inPages];
}

/** Equal for two folders that answer the same requests: no groups, and no names for parameters. */
export function urlOf(folder: string): string {
  const segments = folder.split("/").filter((segment) => !/^(\(.*\)|\.|)$/.test(segment));
  return `/${segments.join("/").replace(/\[+\.{3}[^\]]*\]+/g, "*")}`;
}

function filesIn(root: string, top: string) {
  if (!existsSync(path.join(root, top))) return [];
  return readdirSync(path.join(root, top), { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(path.sep, "/"))
    .sort()
    .flatMap((name) => {
      const [, stem, extension] = /^(\[.*\]|[^.]+)\.(.+)$/.exec(path.posix.basename(name)) ?? [];
      if (!stem || !extension) return [];
      return [{ file: `${top}/${name}`, folder: path.posix.dirname(name), stem, extension }];
    });
}
