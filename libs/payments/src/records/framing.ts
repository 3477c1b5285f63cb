import type { Collector } from '../collector.js';

/** How to find the records in a run of characters (or of bytes, one to a character). */
export interface Framing {
  /** Matches where a record starts. The more it demands, the safer the way back in after damage. */
  readonly start: RegExp;
  /** The length of the record that starts at `at`. */
  lengthAt(text: string, at: number): number;
  /** What may stand between records and is no part of them, beyond blanks. */
  readonly filler?: RegExp;
}

export interface FixedRecord {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

export interface RecordReader {
  read(record: FixedRecord): void;
  /** The file has ended. */
  end(): void;
}

/** More than the longest record of any format and the start of the next. */
const LOOKAHEAD = 2048;
/** A gap this short is not a record of its own: the one before it has grown. */
const SHORTEST_RECORD = 80;

/** Hands the records to `reader`. After damage it reports what it passes over and goes on at the next record. */
export async function* readRecords(
  chunks: AsyncIterable<string>,
  framing: Framing,
  out: Collector,
  reader: RecordReader,
): AsyncGenerator<void> {
  const cutter = new Cutter(framing, out, reader);
  for await (const chunk of chunks) yield cutter.cut(chunk, LOOKAHEAD);
  cutter.cut('', 0);
  cutter.reportStray();
  reader.end();
}

class Cutter {
  private text = '';
  private count = 0;
  private stray = 0;
  private readonly here: RegExp;
  private readonly next: RegExp;
  private readonly filler: RegExp;

  constructor(
    private readonly framing: Framing,
    private readonly out: Collector,
    private readonly reader: RecordReader,
  ) {
    this.here = new RegExp(framing.start, 'sy');
    this.next = new RegExp(framing.start, 'sg');
    this.filler = new RegExp(framing.filler ?? '(?!)', 'sg');
  }

  /** Reads until no more than `reserve` characters are left. */
  cut(chunk: string, reserve: number): void {
    this.text += chunk;
    const limit = this.text.length - reserve;
    let at = 0;
    while (at < limit) at = this.startsAt(at) ? this.record(at) : this.skip(at, reserve);
    this.text = this.text.slice(at);
  }

  reportStray(): void {
    if (this.stray === 0) return;
    const where = this.count === 0 ? 'before the first record' : `after record ${this.count}`;
    this.out.error('stray-data', `${this.stray} characters ${where} belong to no record and were not read`);
    this.stray = 0;
  }

  private record(at: number): number {
    this.reportStray();
    const length = this.framing.lengthAt(this.text, at);
    const actual = this.startsAt(at + length) ? length : this.actualLength(at, length);
    const number = ++this.count;
    if (actual !== length) {
      const message = `the record has ${actual} characters, not ${length}; its fields may be shifted`;
      this.out.error('record-length', message, { line: number });
    }
    this.reader.read({ number, text: this.text.slice(at, at + Math.min(actual, length)) });
    return at + actual;
  }

  private actualLength(at: number, length: number): number {
    const near = this.text.slice(at, at + LOOKAHEAD);
    this.next.lastIndex = 1;
    const next = this.next.exec(near)?.index;
    if (next === undefined) return Math.min(length, near.length);
    if (next < length) return next;
    const gap = near.slice(length, next).replace(this.filler, '');
    return gap !== '' && gap.length < SHORTEST_RECORD ? next : length;
  }

  private skip(at: number, reserve: number): number {
    this.next.lastIndex = at;
    const end = this.next.exec(this.text)?.index ?? this.text.length - reserve / 2;
    this.stray += this.text
      .slice(at, end)
      .replace(this.filler, '')
      .replace(/[\s\0]/g, '').length;
    return end;
  }

  private startsAt(at: number): boolean {
    this.here.lastIndex = at;
    return this.here.test(this.text);
  }
}
