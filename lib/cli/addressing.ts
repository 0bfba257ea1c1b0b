import type { Addressing } from "../triggers/vercel/plan-crons.ts";
import { findConfig } from "./init/config/find-config.ts";
import { readSettings } from "./init/config/read-settings.ts";
import { type ConfigSource, nameOf, parseConfig } from "./init/config/syntax.ts";
import { UsageError } from "./output.ts";
import { reading } from "./reading.ts";

/** The config is read and never run, so the flags are for what it computes. */
export function addressingOf(root: string, flags: Addressing): Addressing {
  if (flags.basePath && !/^(\/[^/\s]+)+$/.test(flags.basePath)) {
    throw new UsageError('--base-path should be like "/docs", with no slash at its end.');
  }
  const source = findConfig(root);
  if (!source) return flags;
  const config = reading(source.file, () => parseConfig(source));
  return {
    basePath: readSettings(config).basePath,
    trailingSlash: hasTrailingSlash(config),
    ...flags,
  };
}

function hasTrailingSlash({ nodes }: ConfigSource): boolean {
  return nodes.some((node) => {
    if (node.type !== "ObjectProperty" || nameOf(node.key) !== "trailingSlash") return false;
    return node.value.type === "BooleanLiteral" && node.value.value;
  });
}
