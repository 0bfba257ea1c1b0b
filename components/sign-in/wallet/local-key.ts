import { type Hex, sha256 } from "viem";
import {
  english,
  generateMnemonic,
  type LocalAccount,
  mnemonicToAccount,
  privateKeyToAccount,
} from "viem/accounts";
import type { Key } from "../key-vault.ts";
import type { Signer } from "../signer.ts";

const PHRASE_LENGTHS = [12, 15, 18, 21, 24];
const MAINNET = 1;

/** A recovery phrase, since that can be written down and any wallet takes it. */
export function makeKey(): Key {
  return readKey(generateMnemonic(english));
}

/** Reads a private key or a recovery phrase. An error never repeats what was typed. */
export function readKey(typed: string): Key {
  const words = typed.toLowerCase().match(/[^\s,]+/g) ?? [];
  const secret = words.length > 1 ? readPhrase(words) : readPrivateKey(words[0] ?? "");
  return { secret, address: accountOf(secret).address };
}

export function signerOfKey({ secret }: Key): Signer {
  const account = accountOf(secret);
  return {
    address: account.address,
    chainId: MAINNET,
    sign: (message) => account.signMessage({ message }),
  };
}

function accountOf(secret: string): LocalAccount {
  if (!secret.startsWith("0x")) return mnemonicToAccount(secret);
  try {
    return privateKeyToAccount(secret as Hex);
  } catch {
    throw new Error("These digits are not a usable private key. Check that you copied the key.");
  }
}

function readPrivateKey(text: string): string {
  const digits = text.replace(/^0x/, "");
  if (/^[0-9a-f]{64}$/.test(digits)) return `0x${digits}`;
  throw new Error(
    /^[0-9a-f]{40}$/.test(digits)
      ? "That is an address. Enter its private key, which has 64 digits after 0x."
      : "Enter a private key (0x and 64 hexadecimal digits) or a recovery phrase.",
  );
}

/** viem takes any words as a phrase, so a slip would quietly give another address. */
function readPhrase(words: readonly string[]): string {
  if (!PHRASE_LENGTHS.includes(words.length)) {
    throw new Error(`A recovery phrase has 12, 15, 18, 21 or 24 words. This has ${words.length}.`);
  }
  const places = words.map((word) => english.indexOf(word));
  if (places.includes(-1)) {
    const nth = places.indexOf(-1) + 1;
    throw new Error(
      `Word ${nth} is not one that English recovery phrases use. Check its spelling.`,
    );
  }
  if (!hasChecksum(places)) {
    throw new Error("These words are not a recovery phrase. Check each word, and their order.");
  }
  return words.join(" ");
}

/** BIP-39: a word is 11 bits, and the last bits, one for three words, start the hash of the rest. */
function hasChecksum(places: readonly number[]): boolean {
  const bits = places.reduce((sum, place) => (sum << 11n) | BigInt(place), 0n);
  const checkBits = places.length / 3;
  const entropy = (bits >> BigInt(checkBits)).toString(16).padStart(checkBits * 8, "0");
  const expected = BigInt(sha256(`0x${entropy}`)) >> BigInt(256 - checkBits);
  return BigInt.asUintN(checkBits, bits) === expected;
}
