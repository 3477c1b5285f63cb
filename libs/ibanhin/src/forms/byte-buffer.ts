export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Collects output bytes without an allocation per record. Writers reserve room, fill it, and move `length` on. */
export class ByteBuffer {
  private bytes: Buffer = Buffer.allocUnsafeSlow(4096);
  private spare: Buffer = Buffer.allocUnsafeSlow(4096);
  private view = viewOf(this.bytes);
  private capacity = this.bytes.length;
  length = 0;

  /** A view with room for `count` bytes after `length`, and for a whole word written at the last of them. */
  reserve(count: number): DataView {
    if (this.length + count + 3 > this.capacity) {
      const larger = Buffer.allocUnsafeSlow(2 * (this.length + count + 3));
      this.bytes.copy(larger, 0, 0, this.length);
      this.use(larger);
    }
    return this.view;
  }

  /** One byte for each character. */
  write(raw: string): void {
    this.reserve(raw.length);
    this.length += this.bytes.write(raw, this.length, 'latin1');
  }

  /** For a record's worth of bytes this is faster than `Buffer.copy`. Reads up to three bytes past `end`. */
  copy(from: DataView, start: number, end: number): void {
    const view = this.reserve(end - start);
    const shift = this.length - start;
    for (let at = start; at < end; at += 4) view.setInt32(at + shift, from.getInt32(at, true), true);
    this.length = end + shift;
  }

  /** What was written since the last call. It stays valid until the next, so it can be saved while writing goes on. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    const { spare } = this;
    this.spare = this.bytes;
    this.use(spare);
    this.length = 0;
    return taken;
  }

  private use(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.capacity = bytes.length;
  }
}
