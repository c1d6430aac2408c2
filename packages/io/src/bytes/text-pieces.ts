// Text of any length, of which only a little is held at a time.
import { encodingOf, REPLACEMENT, refuseBytes } from "./text.js";

export interface PiecewiseFile {
  /** For messages. */
  readonly name: string;
  /** All of its bytes, in order. A piece may be overwritten by the next. */
  pieces(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A string this short is freed by the next minor collection. */
const BYTES_AT_ONCE = 2 ** 15;

/** The length without the last character, if that may be incomplete. */
function lengthOfWholeCharacters(bytes: Uint8Array, encoding: string): number {
  if (encoding === "utf-8") {
    let last = bytes.length - 1;
    while (last > 0 && last > bytes.length - 4 && bytes[last] >> 6 === 0b10) last--;
    return bytes[last] >> 6 === 0b11 ? last : bytes.length;
  }
  const even = bytes.length - (bytes.length % 2);
  const isHighSurrogate = bytes[encoding === "utf-16le" ? even - 1 : even - 2] >> 2 === 0xd8 >> 2;
  return isHighSurrogate ? even - 2 : even;
}

/** Cuts between characters, because TextDecoder is several times slower when it has to stream. */
async function* wholeCharactersOf(file: PiecewiseFile): AsyncGenerator<{ bytes: Uint8Array; encoding: string }> {
  const buffer = new Uint8Array(BYTES_AT_ONCE + 4);
  let length = 0;
  let encoding: string | undefined;
  for await (const piece of file.pieces()) {
    for (let at = 0; at < piece.length; at += BYTES_AT_ONCE) {
      const added = piece.subarray(at, at + BYTES_AT_ONCE);
      buffer.set(added, length);
      length += added.length;
      if (length < 2) continue;
      encoding ??= encodingOf(buffer);
      const end = lengthOfWholeCharacters(buffer.subarray(0, length), encoding);
      yield { bytes: buffer.subarray(0, end), encoding };
      buffer.copyWithin(0, end, length);
      length -= end;
    }
  }
  yield { bytes: buffer.subarray(0, length), encoding: encoding ?? "utf-8" };
}

/** As `decodeText`, piece by piece. */
export async function* decodePieces(file: PiecewiseFile, fatal = true): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let offset = 0;
  for await (const { bytes, encoding } of wholeCharactersOf(file)) {
    if (bytes.length === 0) continue;
    const isFirst = !decoder;
    decoder ??= new TextDecoder(encoding, { fatal, ignoreBOM: true });
    let text: string;
    try {
      text = decoder.decode(bytes);
    } catch (cause) {
      const valid = new TextDecoder(encoding, { ignoreBOM: !isFirst }).decode(bytes).indexOf(REPLACEMENT);
      refuseBytes(file.name, encoding, await lineAt(file, offset + valid), cause);
    }
    if (isFirst && text[0] === "\ufeff") text = text.slice(1);
    offset += text.length;
    yield text;
  }
}

/** The line of the character at an offset. It reads the file again, which spares a sound one the counting. */
export async function lineAt(file: PiecewiseFile, offset: number): Promise<number> {
  let line = 1;
  let left = offset;
  // Each ends a line, unless they lead up to a line feed.
  let returns = 0;
  for await (const text of decodePieces(file, false)) {
    for (let at = 0; at < text.length && at < left; at++) {
      if (text[at] === "\r") returns++;
      else {
        line += text[at] === "\n" ? 1 : returns;
        returns = 0;
      }
    }
    left -= text.length;
    if (left <= 0) break;
  }
  return line + returns;
}
