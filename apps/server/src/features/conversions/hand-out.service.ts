import { Injectable } from '@nestjs/common';
import { bufferSource, readAll } from 'ibanwerk/files';
import { rows, type Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { Outbox, numberedName } from '../../platform/inbox/outbox.js';
import type { ConversionEntity } from './conversion.entity.js';
import {
  ANSWER_KINDS,
  CUSTOMERS,
  attach,
  updateConversion,
  type ConversionFile,
} from './conversions.repository.js';

export type Recipient = Pick<ConversionEntity, 'id' | 'customer' | 'outboxNumber'>;

/** A conversion that waits for other banks keeps its number for the IBANRFREMD. */
const RESERVED = `
  SELECT other.outbox_number AS number
  FROM conversions own JOIN stored_files own_file ON own_file.id = own.file_id,
    conversions other JOIN stored_files other_file ON other_file.id = other.file_id
  WHERE own.id = $1 AND other.id <> own.id AND other.state = 'waiting' AND other.customer = own.customer
    AND lower(other_file.name) = lower(own_file.name)`;

/** How a note lists a file. */
const listed = ({ sha256 }: StoredFile, name: string): string => `${sha256}  ${name}`;

/**
 * Puts an answer into the customer's outbox. The procedure prescribes the name IBANHIN, so the same names come again and
 * again. All files of an answer get the first number that is free for each of them, and its notes list those names.
 */
@Injectable()
export class HandOut {
  constructor(
    private readonly store: FileStore,
    private readonly outbox: Outbox,
  ) {}

  /** An upload that names no customer is answered by download alone. A note must follow the files that it lists. */
  async answer(
    tx: Tx,
    { id, customer, outboxNumber }: Recipient,
    files: readonly ConversionFile[],
  ): Promise<void> {
    if (customer === null) return;
    const box = { area: CUSTOMERS, owner: customer };
    const answer = files.filter(({ kind }) => ANSWER_KINDS.includes(kind));
    const taken = await this.outbox.takenNames(tx, box);
    const reserved = new Set(
      (await rows<{ number: number }>(tx, RESERVED, [id])).map(({ number }) => number),
    );
    let number = outboxNumber ?? 1;
    while (
      reserved.has(number) ||
      answer.some(({ name }) => taken.has(numberedName(name, number).toLowerCase()))
    )
      number++;
    await updateConversion(tx, id, { outboxNumber: number });

    const renamed = new Map<string, string>();
    for (const file of answer) {
      const name = numberedName(file.name, number);
      const sent = file.kind === 'cover-note' ? await this.withRealNames(tx, id, file, renamed) : file;
      await this.outbox.put(tx, box, sent, name);
      if (name !== file.name) renamed.set(listed(file, file.name), listed(sent, name));
    }
  }

  private async withRealNames(
    tx: Tx,
    id: string,
    note: StoredFile,
    renamed: ReadonlyMap<string, string>,
  ): Promise<StoredFile> {
    if (renamed.size === 0) return note;
    const text = (await readAll(this.store.source(note, tx))).toString();
    const rewritten = text.replace(/^.+$/gm, (line) => renamed.get(line) ?? line);
    const copy = await this.store.put(tx, bufferSource(note.name, rewritten));
    await attach(tx, id, [{ id: copy.id, kind: 'renamed-note' }]);
    return copy;
  }
}
