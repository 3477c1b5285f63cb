import type { Outcome } from 'ibanwerk/accounts';
import type { Notice, Row } from 'ibanwerk/files';
import type { ByteBuffer } from './forms/byte-buffer.js';
import type { OutgoingFile, WrittenFile } from './outgoing.js';

/** What is known of a record while its file is being read, and no longer once it waits in a register. */
export interface Origin {
  readonly line: number;
  /** Of a CSV list, the row as it stands in the file. */
  readonly text?: string;
  /** With `changedOnly`, what changes. */
  readonly change?: string;
}

/** IBANRUECK or IBANRFREMD, in the form of the input. It comes into being with its first record. */
export abstract class AnswerFile {
  records = 0;
  /** What the customer must know about this file. Complete once it has ended. */
  notices: readonly Notice[] = [];

  constructor(protected readonly file: OutgoingFile) {}

  /** Counts a record that the caller writes as bytes. Null where the form has no such way. */
  claim(): ByteBuffer | null {
    return null;
  }

  abstract add(sent: readonly string[], answer: Outcome, origin?: Origin): void;

  /** Returns a row that is no record as it came, where the form has to write it for that. */
  keep?(row: Row, text: string | undefined, hasContent: boolean): void;

  /** Marks a row that is answered in IBANRFREMD, where the form cannot leave it out. */
  referToForeign?(line: number): void;

  abstract flush(): Promise<void>;

  async end(): Promise<WrittenFile[]> {
    await this.flush();
    return this.file.end(this.records);
  }
}
