import { writeFile } from "node:fs/promises";
import path from "node:path";
import { generatePrivateKey, privateKeyToAddress } from "viem/accounts";
import { messageOf, systemCodeOf } from "../../errors.ts";
import { askGit } from "../../git/run-git.ts";
import { OWNERS } from "../../security/owner-addresses.ts";
import { type Report, UsageError } from "../output.ts";

/** The private key is shown or, with `out`, written. The server never needs it. */
export async function makeOwnerKey(out?: string): Promise<Report> {
  const privateKey = generatePrivateKey();
  const address = privateKeyToAddress(privateKey);
  const file = out === undefined ? undefined : path.resolve(out);
  if (file) await writeKey(file, privateKey);

  const lines = [
    "A new owner key:",
    `  Address      ${address}`,
    `  Private key  ${file ? `in ${file}` : privateKey}`,
    "",
    "To make it an owner, set this where the app runs, with commas between several owners:",
    `  ${OWNERS}=${address}`,
    "",
    file
      ? "Keep the file off the server. Import it on the sign-in page, or sign requests with it."
      : "The private key is shown only now. Keep it safe, out of git and off the server.",
  ];
  return { json: file ? { address, file } : { address, privateKey }, text: lines.join("\n") };
}

async function writeKey(file: string, privateKey: string): Promise<void> {
  if (await couldBeCommitted(file)) {
    throw new UsageError(`Git does not ignore ${file}. Choose a file outside the repository.`);
  }
  await writeFile(file, `${privateKey}\n`, { flag: "wx", mode: 0o600 }).catch((thrown) => {
    const reason = systemCodeOf(thrown) === "EEXIST" ? "it exists already" : messageOf(thrown);
    throw new UsageError(`Cannot write ${file}: ${reason}. Choose another file.`);
  });
}

async function couldBeCommitted(file: string): Promise<boolean> {
  const ask = (...args: string[]) => askGit(path.dirname(file), args).catch(() => undefined);
  if ((await ask("rev-parse", "--is-inside-work-tree")) !== "true") return false;
  return !(await ask("--no-literal-pathspecs", "check-ignore", "--", `./${path.basename(file)}`));
}
