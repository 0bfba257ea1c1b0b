import { ownField } from "../../lib/data/json.ts";

export const VAULT_ITEM = "nextviz.key";
export const SHORTEST_PASSPHRASE = 10;

const VERSION = 1;
/** PBKDF2 is the only slow derivation that WebCrypto has. A new count needs a new version. */
const ITERATIONS = 600_000;

export const UNREADABLE =
  "The key in this browser is damaged, or from a newer NextViz. Forget it, and import it from its backup.";

/** A private key or a recovery phrase, with the address that it signs as. */
export interface Key {
  address: string;
  secret: string;
}

/** With no address, something is kept that cannot be read. */
export interface KeptKey {
  address?: string;
}

export type KeyVault = ReturnType<typeof createKeyVault>;

/** Holds one key, encrypted under a passphrase. Only its address is stored in the clear. */
export function createKeyVault(storage: Pick<Storage, "getItem" | "setItem" | "removeItem">) {
  function kept(): KeptKey | undefined {
    const text = storage.getItem(VAULT_ITEM);
    return text === null ? undefined : { address: readSealed(text)?.address };
  }

  async function keep({ address, secret }: Key, passphrase: string): Promise<void> {
    if ([...passphrase].length < SHORTEST_PASSPHRASE) {
      throw new Error(`Choose a passphrase of at least ${SHORTEST_PASSPHRASE} characters.`);
    }
    const salt = crypto.getRandomValues(new Uint8Array(16));
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const cipher = await crypto.subtle.encrypt(
      { name: "AES-GCM", iv, additionalData: utf8(address) },
      await deriveKey(passphrase, salt),
      utf8(secret),
    );
    // After the slow part, during which another tab may have kept a key.
    if (kept()) throw new Error("This browser already keeps a key. Use it, or forget it first.");
    const parts = { salt: base64(salt), iv: base64(iv), cipher: base64(new Uint8Array(cipher)) };
    try {
      storage.setItem(VAULT_ITEM, JSON.stringify({ version: VERSION, address, ...parts }));
    } catch {
      throw new Error(
        "The browser did not store the key. Let this site store data, and try again.",
      );
    }
  }

  async function unlock(passphrase: string): Promise<Key> {
    const text = storage.getItem(VAULT_ITEM);
    if (text === null) throw new Error("This browser no longer keeps a key. Import it again.");
    const sealed = readSealed(text);
    if (!sealed) throw new Error(UNREADABLE);
    const { address, salt, iv, cipher } = sealed;
    const key = await deriveKey(passphrase, salt);
    const secret = await crypto.subtle
      .decrypt({ name: "AES-GCM", iv, additionalData: utf8(address) }, key, cipher)
      .catch(() => {
        throw new Error(
          "That passphrase does not unlock the key. Try again, or forget the key and import it from its backup.",
        );
      });
    return { address, secret: new TextDecoder().decode(secret) };
  }

  /** Takes the key that the user was warned about, so that a newer one is not lost in its place. */
  function forget({ address }: KeptKey): void {
    const current = kept();
    if (current && current.address !== address) {
      throw new Error("Another tab has replaced the key, so nothing was forgotten.");
    }
    storage.removeItem(VAULT_ITEM);
  }

  return { kept, keep, unlock, forget };
}

async function deriveKey(passphrase: string, salt: BufferSource): Promise<CryptoKey> {
  // Keyboards differ in how they compose an accented letter.
  const typed = utf8(passphrase.normalize("NFKC"));
  return crypto.subtle.deriveKey(
    { name: "PBKDF2", hash: "SHA-256", salt, iterations: ITERATIONS },
    await crypto.subtle.importKey("raw", typed, "PBKDF2", false, ["deriveKey"]),
    { name: "AES-GCM", length: 256 },
    false,
    ["encrypt", "decrypt"],
  );
}

function readSealed(text: string) {
  try {
    const stored: unknown = JSON.parse(text);
    const address = ownField(stored, "address");
    if (ownField(stored, "version") !== VERSION || typeof address !== "string") return undefined;
    const [salt, iv, cipher] = ["salt", "iv", "cipher"].map((name) => {
      const part = ownField(stored, name);
      return typeof part === "string" && Uint8Array.from(atob(part), (byte) => byte.charCodeAt(0));
    });
    return salt && iv && cipher ? { address, salt, iv, cipher } : undefined;
  } catch {
    return undefined;
  }
}

const utf8 = (text: string) => new TextEncoder().encode(text);
const base64 = (bytes: Uint8Array) => btoa(String.fromCharCode(...bytes));
