// The building blocks of an RDH key file: fields of tag, length and value, and little-endian numbers.
import { InputError } from 'ibanwerk/files';
import { textAt } from './fields.js';
import { toNumber } from './rsa.js';

/** Reads one field's value from front to back, and never past its end. */
export class RdhField {
  private at = 0;

  constructor(
    private readonly file: string,
    /** Null for the file as a whole. */
    readonly tag: string | null,
    private readonly value: Buffer,
  ) {}

  get remaining(): number {
    return this.value.length - this.at;
  }

  damaged(cause: string): InputError {
    return new InputError(this.file, 'damaged', `${cause}; the file is damaged or cut off`, {
      field: this.tag,
    });
  }

  bytes(length: number): Buffer {
    if (length > this.remaining)
      throw this.damaged(`${length} bytes should follow, but ${this.remaining} do`);
    return this.value.subarray(this.at, (this.at += length));
  }

  integer(length: 1 | 2 | 4): number {
    return this.bytes(length).readUIntLE(0, length);
  }

  text(length: number): string {
    return textAt(this.bytes(length), 0, length);
  }

  /** A length and that many bytes, which the file stores last byte first. */
  reversed(): Buffer {
    return Buffer.from(this.bytes(this.integer(2))).reverse();
  }

  number(): bigint {
    return toNumber(this.reversed());
  }

  /** The nested field that must come next. */
  field(tag: string): RdhField {
    const [found] = this.fields(tag);
    if (!found) throw this.damaged(`the field ${tag} is missing at byte ${this.at}`);
    return found;
  }

  /** The nested fields with this tag that come next, if any. */
  *fields(tag: string): Generator<RdhField> {
    while (this.value.toString('latin1', this.at, this.at + 2) === tag) {
      this.at += 2;
      yield new RdhField(this.file, tag, this.bytes(this.integer(2)));
    }
  }

  end(): void {
    if (this.remaining > 0) throw this.damaged(`${this.remaining} bytes follow the last field`);
  }
}
