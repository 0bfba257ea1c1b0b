import { open } from "node:fs/promises";

const QUOTE = 0x22;
const SPACE = 0x20;

/** Whether a quote within the last `bytes` of a UTF-8 file opens a value and is never closed. */
export async function endsInQuotes(
  file: string,
  delimiter: string,
  bytes: number,
): Promise<boolean> {
  const tail = await tailOf(file, bytes);
  const cellEnds = [delimiter, "\n", "\r"].map((text) => Buffer.from(text).at(-1));
  let isOpen = false;
  for (let last = tail.lastIndexOf(QUOTE); last > 0; ) {
    let before = last;
    while (tail[before] === QUOTE) before--;
    if ((last - before) % 2 === 1) {
      while (tail[before] === SPACE && delimiter !== " ") before--;
      // In the middle of a cell, a lone quote closes it or is plain text. Nothing above it matters.
      if (!cellEnds.includes(tail[before])) break;
      isOpen = !isOpen;
    }
    last = tail.lastIndexOf(QUOTE, Math.max(before, 0));
  }
  return isOpen;
}

async function tailOf(file: string, bytes: number): Promise<Buffer> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const tail = Buffer.allocUnsafe(Math.min(size, bytes));
    const { bytesRead } = await handle.read(tail, 0, tail.length, size - tail.length);
    return tail.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}
