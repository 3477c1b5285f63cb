import { copyBytes } from './byte-buffer.js';

const LF = 0x0a;
const CR = 0x0d;
const CTRL_Z = 0x1a;

/** Room for a line end, or for the start of the next fixed record, after the longest line. */
const SLACK = 256;

/** A place in a window that slides over a file. */
export class Cursor {
  bytes = Buffer.alloc(SLACK);
  /** Of `bytes`. */
  view = new DataView(this.bytes.buffer);
  at = 0;
  /** From 1. Where fixed records have no line ends, it counts records. */
  line = 1;
  /** Where the data ends. Zeros follow. */
  end = 0;
  /** A record that starts before this lies in the window, or is longer than a line may be. */
  limit = 0;

  constructor(readonly longestLine: number) {}

  append(chunk: Buffer): void {
    const rest = this.bytes.subarray(this.at, this.end);
    this.end = rest.length + chunk.length;
    if (this.end + SLACK > this.bytes.length) this.bytes = Buffer.allocUnsafeSlow(2 * this.end + SLACK);
    this.view = new DataView(this.bytes.buffer);
    this.bytes.set(rest);
    copyBytes(chunk, this.bytes, rest.length);
    this.bytes.fill(0, this.end, this.end + SLACK);
    this.at = 0;
    this.limit = this.end - this.longestLine - SLACK;
  }

  /** No more will be appended. */
  close(): void {
    while (this.end > this.at && this.bytes[this.end - 1] === CTRL_Z) this.bytes[--this.end] = 0;
    this.limit = this.end;
  }

  /** The raw text up to the next line end, or the one `breaks` after it, but no more than `most` bytes. */
  peek(most: number, breaks: number = 0): string {
    const { bytes } = this;
    const stop = Math.min(this.end, this.at + most);
    let to = this.at;
    for (let left = breaks; ; left--) {
      while (to < stop && bytes[to] !== LF && bytes[to] !== CR) to++;
      if (left === 0 || to >= stop) return bytes.toString('latin1', this.at, to);
      to = this.afterLineEnd(to);
    }
  }

  /** Whether the file stops after `length` more bytes, without a line end. */
  endsAfter(length: number): boolean {
    return this.at + length === this.end;
  }

  /** Moves past `length` bytes and the line end after them, and says whether there was one. */
  skip(length: number): boolean {
    const end = this.at + length;
    this.at = this.afterLineEnd(end);
    return this.at > end;
  }

  /** `at` itself if no line ends there. CR CR LF is what a transfer in text mode makes of CR LF. */
  afterLineEnd(at: number): number {
    const { bytes } = this;
    if (bytes[at] !== CR) return bytes[at] === LF ? at + 1 : at;
    if (bytes[at + 1] === LF) return at + 2;
    return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
  }
}
