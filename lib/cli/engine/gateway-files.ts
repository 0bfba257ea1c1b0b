import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { writeAtomically } from "../../data/write-atomically.ts";
import { systemCodeOf } from "../../errors.ts";
import { hashToken } from "../../security/tokens.ts";
import { makeDataFolder } from "../../store/data-folder.ts";
import { UsageError } from "../output.ts";

/** What an engine remembers of one gateway. Each has a folder, so that none is sent another's token. */
export class GatewayFiles {
  readonly tokenFile: string;
  readonly #dataFolder: string;
  readonly #folder: string;

  constructor(dataFolder: string, gatewayUrl: string) {
    this.#dataFolder = dataFolder;
    this.#folder = path.join(dataFolder, "gateways", encodeURIComponent(gatewayUrl));
    this.tokenFile = path.join(this.#folder, "token");
  }

  saveToken(token: string): Promise<void> {
    return this.#save(this.tokenFile, `${token}\n`);
  }

  /** The first key that comes with a token is kept, and any other refused. */
  async requirePinned(token: string, publicKey: string): Promise<void> {
    const file = path.join(this.#folder, `key-${hashToken(token).slice(0, 16)}.pem`);
    const pinned = await readIfThere(file);
    if (pinned === undefined) return this.#save(file, publicKey);
    if (pinned === publicKey) return;
    const advice = `If that is as it should be, delete ${file}.`;
    throw new Error(`The gateway signs jobs with another key than at first contact. ${advice}`);
  }

  #save(file: string, text: string): Promise<void> {
    makeDataFolder(this.#dataFolder);
    return writeAtomically(file, text, { mode: 0o600 });
  }
}

export async function readTokenFile(file: string): Promise<string | undefined> {
  const text = await readIfThere(file);
  if (text !== undefined && process.platform !== "win32" && (await stat(file)).mode & 0o077) {
    throw new UsageError(`Other users can reach the token in ${file}. Run: chmod 600 ${file}`);
  }
  return text?.trim();
}

function readIfThere(file: string): Promise<string | undefined> {
  return readFile(file, "utf8").catch((thrown) => {
    if (systemCodeOf(thrown) === "ENOENT") return undefined;
    throw thrown;
  });
}
