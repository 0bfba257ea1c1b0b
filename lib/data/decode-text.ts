const utf8 = new TextDecoder("utf-8", { fatal: true });

/**
 * Bytes as text, by their byte-order mark, else by `charset`. Gives `undefined` when they are not
 * text in that encoding, and throws a `RangeError` for a charset that is not known.
 */
export function decodeText(bytes: Uint8Array, charset = "utf-8"): string | undefined {
  const encoding = encodingOfMark(bytes) ?? charset.toLowerCase();
  const decoder = encoding === "utf-8" ? utf8 : decoderFor(encoding);
  try {
    if (decoder === utf8) return utf8.decode(bytes);
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

export function encodingOfMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return undefined;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new RangeError(`the charset "${encoding}" is not known`);
  }
}
