import { useEffect, useState } from "react";
import { createKeyVault, type KeyVault } from "./key-vault.ts";

/** This browser's vault, or why there is none. It is drawn again when another tab changes it. */
export function useKeyVault(): { vault: KeyVault } | { obstacle: string } {
  const [opened] = useState(openVault);
  const [, setChange] = useState<StorageEvent>();
  useEffect(() => {
    addEventListener("storage", setChange);
    return () => removeEventListener("storage", setChange);
  }, []);
  return opened;
}

function openVault(): { vault: KeyVault } | { obstacle: string } {
  if (!isSecureContext) {
    return {
      obstacle:
        "This page came over plain HTTP, where browsers offer no encryption to keep a key with. Open it over HTTPS, or on localhost.",
    };
  }
  try {
    const vault = createKeyVault(localStorage);
    vault.kept();
    return { vault };
  } catch {
    return {
      obstacle: "This browser does not let the site store a key. Allow site data, and reload.",
    };
  }
}
