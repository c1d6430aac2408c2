import { RasterGraphError } from "@rastergraph/core";
import { isShared } from "@rastergraph/kernel";

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

export function refuseBytes(name: string, encoding: string, line: number, cause: unknown): never {
  const problem = `${name} is not ${encoding.toUpperCase()} text: line ${line} has other bytes`;
  throw new RasterGraphError("INVALID_FILE", `${problem}. If it is in a legacy code page, save it as UTF-8`, { cause });
}

/** What a lenient decoder makes of bytes that are no character. */
export const REPLACEMENT = "\ufffd";

/** A browser's TextDecoder refuses shared memory. */
export const decodable = (bytes: Uint8Array): Uint8Array => (isShared(bytes) ? bytes.slice() : bytes);

/** For a text that is needed whole. A legacy code page cannot be told, so it is refused. */
export function decodeText(name: string, given: Uint8Array): string {
  const bytes = decodable(given);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    if (!(cause instanceof TypeError)) {
      throw new RasterGraphError("LIMIT_EXCEEDED", `${name} is too large to read as one text`, { cause });
    }
    const line = new TextDecoder(encoding).decode(bytes).split(REPLACEMENT, 1)[0].split("\n").length;
    return refuseBytes(name, encoding, line, cause);
  }
}
