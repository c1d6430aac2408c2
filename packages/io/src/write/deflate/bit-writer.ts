/** Writes lowest bit first, over whatever the bytes held. */
export class BitWriter {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Up to 16 bits. */
  write(value: number, count: number): void {
    const [at, used] = [this.position >> 3, this.position & 7];
    const bits = (this.bytes[at] & ((1 << used) - 1)) | (value << used);
    this.bytes[at] = bits;
    this.bytes[at + 1] = bits >> 8;
    this.bytes[at + 2] = bits >> 16;
    this.position += count;
  }

  alignToByte(): void {
    this.write(0, -this.position & 7);
  }

  /** Only on a whole byte. */
  writeBytes(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.position >> 3);
    this.position += 8 * bytes.length;
  }
}
