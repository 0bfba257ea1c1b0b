import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const TESTS = path.join(import.meta.dirname, "..");

/** Their background work never stops. */
const NEXT_HANDLERS = /lib\/next\/handlers/;

/** Signs that a test file cannot share a process, and its modules, with other files. */
const SIGNS = [
  /vi\.mock\(/,
  NEXT_HANDLERS,
  // A process gives each warning only once.
  /spyOn\(console, "warn"\)/,
  // A timer that the sandbox's pool set on a fake clock would never fire.
  /useFakeTimers|useSteadyClock/,
];

/** In a helper, such a hook would run only for the first file that imports it. */
const TOP_LEVEL_HOOK = /^(before|after)(All|Each)\(/m;

const SIGNS_IN_HELPERS = [NEXT_HANDLERS, TOP_LEVEL_HOOK];

/** The test files that need a process of their own, from the repository's root. */
export function isolatedFiles(): string[] {
  return readdirSync(TESTS, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".test.ts") && needsOwnProcess(path.join(TESTS, file)))
    .map((file) => `tests/${file.replaceAll(path.sep, "/")}`);
}

function needsOwnProcess(file: string): boolean {
  return shows(file, SIGNS) || [...helpersOf(file)].some((each) => shows(each, SIGNS_IN_HELPERS));
}

function shows(file: string, signs: RegExp[]): boolean {
  const source = readFileSync(file, "utf8");
  return signs.some((sign) => sign.test(source));
}

function helpersOf(file: string, found = new Set<string>()): Set<string> {
  const imports = readFileSync(file, "utf8").matchAll(/^(?:import .*|\} from )"(\..+\.ts)";$/gm);
  for (const [, relative = ""] of imports) {
    const helper = path.resolve(file, "..", relative);
    if (!helper.startsWith(TESTS + path.sep) || found.has(helper) || !existsSync(helper)) continue;
    helpersOf(helper, found.add(helper));
  }
  return found;
}
