/** Into and out of shared memory, `set` and `copy` go byte by byte; `fill` uses memcpy. */
export function copyBytes(source: Uint8Array, target: Buffer, at: number): void {
  if (source.length > 0) target.fill(source, at, at + source.length);
}

const sharedBuffer = (size: number): Buffer => Buffer.from(new SharedArrayBuffer(size));

/** Collects output bytes, in memory that the thread for the checksum can read. */
export class ByteBuffer {
  private bytes = sharedBuffer(0);
  private spare = sharedBuffer(0);
  private length = 0;

  /** One byte for each character. */
  write(raw: string): void {
    this.reserve(raw.length);
    this.length += this.bytes.write(raw, this.length, 'latin1');
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    copyBytes(bytes, this.bytes, this.length);
    this.length += bytes.length;
  }

  /** What was written since the last call. It stays valid until the next, so it can be saved while writing goes on. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    [this.bytes, this.spare] = [this.spare, this.bytes];
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = sharedBuffer(2 * (this.length + count));
    copyBytes(this.bytes.subarray(0, this.length), larger, 0);
    this.bytes = larger;
  }
}
