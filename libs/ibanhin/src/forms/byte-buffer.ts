const ZERO = 0x30;

/** The four ASCII digits of each number below 10,000, as a big-endian word. */
const FOUR_DIGITS = new Uint32Array(10_000).map((_, value) => {
  const digit = (place: number): number => ZERO + (Math.trunc(value / place) % 10);
  return (digit(1000) << 24) | (digit(100) << 16) | (digit(10) << 8) | digit(1);
});

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Collects output bytes without an allocation per record. Call `reserve` before writing. */
export class ByteBuffer {
  private bytes = Buffer.allocUnsafeSlow(4096);
  private view = viewOf(this.bytes);
  private spare = Buffer.allocUnsafeSlow(4096);
  private length = 0;

  reserve(count: number): void {
    // `copy` writes whole words, and so up to three bytes too many.
    if (this.length + count + 3 > this.bytes.length) this.grow(count + 3);
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  /** One byte for each character. */
  text(text: string): void {
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length = length + text.length;
  }

  /** For a record's worth of bytes this is several times as fast as `Buffer.copy`. Reads up to three bytes past `end`. */
  copy(from: DataView, start: number, end: number): void {
    const { view, length } = this;
    for (let at = start, to = length; at < end; at += 4, to += 4)
      view.setInt32(to, from.getInt32(at, true), true);
    this.length = length + end - start;
  }

  blanks(count: number): void {
    const { view, length } = this;
    for (let at = 0; at < count; at += 4) view.setInt32(length + at, 0x20202020);
    this.length = length + count;
  }

  twoDigits(value: number): void {
    this.view.setUint16(this.length, FOUR_DIGITS[value] ?? 0);
    this.length += 2;
  }

  eightDigits(value: number): void {
    const high = (value / 10_000) | 0;
    this.view.setUint32(this.length, FOUR_DIGITS[high] ?? 0);
    this.view.setUint32(this.length + 4, FOUR_DIGITS[value - high * 10_000] ?? 0);
    this.length += 8;
  }

  /** What was written since the last call. It stays valid until the next, so it can be saved while writing goes on. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    [this.bytes, this.spare] = [this.spare, this.bytes];
    this.view = viewOf(this.bytes);
    this.length = 0;
    return taken;
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}
