import type { Converter } from 'ibanwerk/accounts';
import type { Limits, Source } from 'ibanwerk/files';
import type { Collector } from './collector.js';
import type { Item } from './model.js';

/** The start of a file, after gzip. */
export interface Head {
  readonly bytes: Buffer;
  /** Decoded as UTF-8 or UTF-16 where it is that, else as Latin-1; without leading blanks and empty lines. */
  readonly text: string;
}

export interface ReadOptions {
  /** With it, German accounts are checked against its bank directory. */
  readonly converter?: Converter;
  /** One of the format's `profiles`. */
  readonly profile?: string;
  /** The file to check against, for a format that has a `companion`. */
  readonly companion?: PaymentFile;
}

export interface Format {
  /** Stable, in kebab case: the `format` of `inspect --json`. */
  readonly id: string;
  readonly title: string;
  /** Further sets of rules that can be asked for, each with a line that describes it. */
  readonly profiles?: Readonly<Record<string, string>>;
  /** The ids of the formats that a file of this one can be checked against. */
  readonly companion?: RegExp;
  recognise(head: Head): boolean;
  /**
   * Hands all it finds to `out`, and yields after each chunk, when `out` is emptied: that keeps memory flat.
   * A flaw is a problem, and reading goes on. A thrown InputError ends the reading and becomes its last problem.
   */
  read(source: Source, out: Collector, options: ReadOptions & { limits: Limits }): AsyncIterable<void>;
}

/** A file of a known format. */
export interface PaymentFile {
  readonly name: string;
  readonly format: Format;
  /** The content, in batches. Can be read again. */
  read(options?: ReadOptions): AsyncGenerator<Item[]>;
}
