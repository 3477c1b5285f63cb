/** Into and out of shared memory, `set` and `copy` go byte by byte; `fill` uses memcpy. */
export function copyBytes(source: Uint8Array, target: Buffer, at: number): void {
  if (source.length > 0) target.fill(source, at, at + source.length);
}

const sharedBuffer = (size: number): Buffer => Buffer.from(new SharedArrayBuffer(size));

/** Collects output bytes, in memory that the thread for the checksum can read. */
export class ByteBuffer {
  private bytes = sharedBuffer(0);
  private spare = sharedBuffer(0);
  private view: DataView | undefined;
  /** Whoever writes into `room` moves it on. */
  length = 0;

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

  /** All the bytes, with at least `count` free ones from `length` on. */
  room(count: number): DataView {
    this.reserve(count);
    return (this.view ??= new DataView(this.bytes.buffer));
  }

  /** What was written since the last call. It stays valid until the next, so it can be saved while writing goes on. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    [this.bytes, this.spare] = [this.spare, this.bytes];
    this.view = undefined;
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = sharedBuffer(2 * (this.length + count));
    copyBytes(this.bytes.subarray(0, this.length), larger, 0);
    this.bytes = larger;
    this.view = undefined;
  }
}
