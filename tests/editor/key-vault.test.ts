import { createDecipheriv, pbkdf2Sync } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { createKeyVault, VAULT_ITEM } from "../../components/sign-in/key-vault.ts";

const KEY = { address: `0x${"a1".repeat(20)}`, secret: `0x${"5e".repeat(32)}` };
const OTHER = { address: `0x${"b2".repeat(20)}`, secret: `0x${"6f".repeat(32)}` };
const PASSPHRASE = "caf\u00e9 on the corner";

function vaultWith(text?: string) {
  const items = new Map(text === undefined ? [] : [[VAULT_ITEM, text]]);
  const storage = {
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, value) => items.set(name, value),
    removeItem: (name) => items.delete(name),
  };
  return { vault: createKeyVault(storage), items, storage };
}

let sealed: string;
beforeAll(async () => {
  const { vault, items } = vaultWith();
  await vault.keep(KEY, PASSPHRASE);
  expect([...items.keys()]).toEqual([VAULT_ITEM]);
  sealed = items.get(VAULT_ITEM);
});
const changed = (changes) => JSON.stringify({ ...JSON.parse(sealed), ...changes });

describe("a kept key", () => {
  test("is stored only as AES-256-GCM, under 600,000 rounds of PBKDF2", () => {
    const { version, address, ...parts } = JSON.parse(sealed);
    expect([version, address, Object.keys(parts)]).toEqual([
      1,
      KEY.address,
      ["salt", "iv", "cipher"],
    ]);
    const [salt, iv, cipher] = Object.values(parts).map((part) => Buffer.from(part, "base64"));
    const key = pbkdf2Sync(PASSPHRASE, salt, 600_000, 32, "sha256");
    const decipher = createDecipheriv("aes-256-gcm", key, iv).setAAD(Buffer.from(address));
    decipher.setAuthTag(cipher.subarray(-16));
    expect(`${decipher.update(cipher.subarray(0, -16))}${decipher.final()}`).toBe(KEY.secret);
  });

  test("unlocks with its passphrase, however the accent was typed", async () => {
    expect(await vaultWith(sealed).vault.unlock("cafe\u0301 on the corner")).toEqual(KEY);
  });

  test("stays locked, and stays, after a wrong passphrase", async () => {
    const { vault } = vaultWith(sealed);
    await expect(vault.unlock("cafe on the corner")).rejects.toThrow("does not unlock the key");
    expect(vault.kept()).toEqual({ address: KEY.address });
  });

  test("does not unlock under another address", async () => {
    const { vault } = vaultWith(changed({ address: OTHER.address }));
    await expect(vault.unlock(PASSPHRASE)).rejects.toThrow("does not unlock the key");
  });

  test("is not overwritten, even by a tab that began before it was kept", async () => {
    const { vault, items } = vaultWith();
    const keeping = vault.keep(OTHER, PASSPHRASE);
    items.set(VAULT_ITEM, sealed);
    await expect(keeping).rejects.toThrow("already keeps a key");
    expect(items.get(VAULT_ITEM)).toBe(sealed);
  });

  test("is forgotten only if it is the one that the user was warned about", async () => {
    const { vault, items } = vaultWith(sealed);
    expect(() => vault.forget(OTHER)).toThrow("nothing was forgotten");
    expect(items.size).toBe(1);
    vault.forget(KEY);
    expect(items.size).toBe(0);
    await expect(vault.unlock(PASSPHRASE)).rejects.toThrow("no longer keeps a key");
  });

  test.each([
    ["is cut off", () => sealed.slice(0, 50)],
    ["is null", () => "null"],
    ["is of a later version", () => changed({ version: 2 })],
    ["has a part that is not base64", () => changed({ salt: "!" })],
    ["lacks a part", () => changed({ iv: undefined })],
  ])("that %s still counts as kept, until it is forgotten", async (_, text) => {
    const { vault } = vaultWith(text());
    expect(vault.kept()).toEqual({ address: undefined });
    await expect(vault.unlock(PASSPHRASE)).rejects.toThrow("damaged, or from a newer NextViz");
    vault.forget(vault.kept());
    expect(vault.kept()).toBeUndefined();
  });
});

test("a short passphrase keeps nothing", async () => {
  const { vault, items } = vaultWith();
  await expect(vault.keep(KEY, "123456789")).rejects.toThrow("at least 10 characters");
  expect(items.size).toBe(0);
});

test("a storage that is full is reported, and each try has a salt and an IV of its own", async () => {
  const { vault, storage } = vaultWith();
  const tried = [];
  storage.setItem = (_, text) => {
    tried.push(JSON.parse(text));
    throw new DOMException("Full", "QuotaExceededError");
  };
  await expect(vault.keep(KEY, PASSPHRASE)).rejects.toThrow("did not store the key");
  expect(tried[0].salt).not.toBe(JSON.parse(sealed).salt);
  expect(tried[0].iv).not.toBe(JSON.parse(sealed).iv);
});
