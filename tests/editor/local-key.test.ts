import { UserRejectedRequestError, verifyMessage } from "viem";
import { english, generateMnemonic } from "viem/accounts";
import { expect, test } from "vitest";
import { explainWalletFailure } from "../../components/sign-in/wallet/explain-wallet-failure.ts";
import { makeKey, readKey, signerOfKey } from "../../components/sign-in/wallet/local-key.ts";

// The first account that Hardhat and Anvil give to every developer.
const PHRASE = `${"test ".repeat(11)}junk`;
const DIGITS = "ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
const ADDRESS = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

test.each([
  [`0x${DIGITS}`, `0x${DIGITS}`],
  [` ${DIGITS.toUpperCase()}\n`, `0x${DIGITS}`],
  [PHRASE, PHRASE],
  [` ${PHRASE.toUpperCase().replaceAll(" ", ",\n")} `, PHRASE],
])("%j is read", (typed, secret) => {
  expect(readKey(typed)).toEqual({ address: ADDRESS, secret });
});

test.each([
  generateMnemonic(english, 160),
  generateMnemonic(english, 256),
  `${"abandon ".repeat(11)}about`,
])("a phrase of another length, or whose first bits are zero, is read: %#", (phrase) => {
  expect(readKey(phrase).secret).toBe(phrase);
});

test.each([
  ["", "Enter a private key"],
  [DIGITS.slice(1), "Enter a private key"],
  [ADDRESS, "That is an address"],
  ["0".repeat(64), "not a usable private key"],
  ["f".repeat(64), "not a usable private key"],
  [`${PHRASE} test`, "This has 13."],
  [PHRASE.replace("junk", "junc"), "Word 12 is not"],
  [`junk${" test".repeat(11)}`, "Check each word, and their order"],
])("%j is refused", (typed, advice) => {
  expect(() => readKey(typed)).toThrow(advice);
});

test("a key that is made is new, comes back from its backup, and signs as its address", async () => {
  const key = makeKey();
  expect(makeKey().address).not.toBe(key.address);
  const signature = await signerOfKey(readKey(key.secret)).sign("Hello");
  expect(await verifyMessage({ address: key.address, message: "Hello", signature })).toBe(true);
});

test.each([
  [new UserRejectedRequestError(new Error("No.")), "refused in the wallet"],
  [{ code: -32002 }, "already asking you something"],
  [{ code: -1, message: "Ledger is asleep." }, "The wallet failed (Ledger is asleep). Check"],
  [undefined, "The wallet failed. Check"],
])("a wallet's failure gets a sentence: %#", (thrown, sentence) => {
  expect(() => explainWalletFailure(thrown)).toThrow(sentence);
});
