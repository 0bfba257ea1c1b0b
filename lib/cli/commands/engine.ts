import type { Ceiling } from "../../engine-process/dial/ceiling.ts";
import { Dialer } from "../../engine-process/dial/dialer.ts";
import { faultOfGateway, GatewayClient } from "../../engine-process/dial/gateway-client.ts";
import { LocalEngine } from "../../engine-process/local-engine.ts";
import { currentRoot } from "../../project/current-root.ts";
import { dataFolderOf } from "../../store/data-folder.ts";
import { GatewayFiles, readTokenFile } from "../engine/gateway-files.ts";
import { pair } from "../engine/pair.ts";
import {
  type CeilingFlags,
  describeCeiling,
  readCeiling,
  requireOutOfReach,
} from "../engine/read-ceiling.ts";
import { plain, type Report, UsageError } from "../output.ts";
import { stopSignal } from "../stop-signal.ts";

const TOKEN = "NEXTVIZ_ENGINE_TOKEN";
const SERVICE_KEY = "GATEWAY_SECRET_TOKEN";

/** Without these, few commands on the host would work. */
const BASIC_VARIABLES = /^(HOME|USER|LANG|TZ|TMPDIR|TEMP|SystemRoot|USERPROFILE|PATHEXT)$/i;

interface EngineFlags extends CeilingFlags {
  gateway: string;
  pair?: boolean;
  tokenFile?: string;
  allowHttp?: boolean;
}

const log = (line: string) => console.error(plain(line));

/** Does a gateway's jobs in this folder, until it is told to stop or its token is revoked. */
export async function engine(
  flags: EngineFlags,
  onReady: (report: Report) => Promise<void>,
): Promise<void> {
  const fault = faultOfGateway(flags.gateway, flags.allowHttp ?? false);
  if (fault) throw new UsageError(fault);
  const { url } = new GatewayClient(flags.gateway);
  const root = currentRoot();
  const dataFolder = dataFolderOf(root);
  const files = new GatewayFiles(dataFolder, url);
  const ceiling = await readCeiling(flags, root);
  const token = await findToken(flags, url, files);
  if (flags.tokenFile) await requireOutOfReach(flags.tokenFile, "read", ceiling, root);

  for (const name of [TOKEN, SERVICE_KEY]) delete process.env[name];
  const desk = new LocalEngine(root, dataFolder, hostEnvOf(ceiling));
  desk.start();
  let isFirst = true;
  const dialer = new Dialer({
    gateway: new GatewayClient(url, { "x-engine-token": token }),
    ceiling,
    desk,
    requirePinned: (publicKey) => files.requirePinned(token, publicKey),
    onConnected(name) {
      const text = `The engine "${name}" takes jobs from ${url}, in ${root}\nCeiling: ${describeCeiling(ceiling)}`;
      if (isFirst) onReady({ json: { name, gateway: url, root, ceiling }, text: plain(text) });
      else log("Connected again.");
      isFirst = false;
    },
    log,
  });
  await dialer.run(stopSignal()).finally(() => desk.close());
}

async function findToken(flags: EngineFlags, url: string, files: GatewayFiles): Promise<string> {
  const { tokenFile } = flags;
  if (flags.pair) {
    const serviceKey = process.env[SERVICE_KEY]?.trim();
    if (!serviceKey) throw new UsageError(`To pair, set ${SERVICE_KEY} as it is set in the app.`);
    await files.saveToken(await pair(url, serviceKey, log));
    if (process.env[TOKEN]) log(`Unset ${TOKEN}, or the next start will use it instead.`);
  }
  const fromEnv = flags.pair || tokenFile ? undefined : process.env[TOKEN]?.trim();
  const token = fromEnv || (await readTokenFile(tokenFile ?? files.tokenFile));
  if (token && /^[!-~]+$/.test(token)) return token;
  if (token) throw new UsageError("The engine's token should be one word, as the app showed it.");
  if (tokenFile) throw new UsageError(`There is no token in ${tokenFile}.`);
  throw new UsageError(`This engine has no token. Set ${TOKEN}, or use --token-file or --pair.`);
}

function hostEnvOf({ env }: Ceiling): Record<string, string> {
  const passed = Object.entries(process.env).flatMap(([name, value = ""]) =>
    BASIC_VARIABLES.test(name) || env.includes(name) ? [[name, value]] : [],
  );
  return Object.fromEntries(passed);
}
