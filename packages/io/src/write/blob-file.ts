import type { FillFile, SpareFile } from "./output-host.js";

/** A file in pieces that do not overlap. They are Blobs, which a browser may move to its disk. */
class BlobFile implements SpareFile {
  #pieces: { readonly position: number; readonly blob: Blob }[] = [];
  #end = 0;
  #joined: Blob | undefined;

  write(data: Uint8Array | string, position = this.#end): void {
    const blob = new Blob([data as BlobPart]);
    this.#pieces.push({ position, blob });
    this.#end = Math.max(this.#end, position + blob.size);
    this.#joined = undefined;
  }

  contents(): Blob {
    this.#joined ??= this.#join();
    return this.#joined;
  }

  async read(bytes: Uint8Array, position: number): Promise<void> {
    const part = this.contents().slice(position, position + bytes.length);
    bytes.set(new Uint8Array(await part.arrayBuffer()));
  }

  remove(): void {
    this.#pieces = [];
    this.#joined = undefined;
  }

  #join(): Blob {
    const parts: BlobPart[] = [];
    let end = 0;
    for (const { position, blob } of this.#pieces.sort((a, b) => a.position - b.position)) {
      if (position !== end) parts.push(new Uint8Array(position - end));
      parts.push(blob);
      end = position + blob.size;
    }
    return new Blob(parts);
  }
}

export async function writeBlob(type: string, fill: FillFile): Promise<Blob> {
  const file = new BlobFile();
  await fill(file, () => new BlobFile());
  return new Blob([file.contents()], { type });
}
