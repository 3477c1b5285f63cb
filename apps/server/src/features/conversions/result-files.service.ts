import { Injectable } from '@nestjs/common';
import { bufferSource, type Output } from 'ibanwerk/files';
import type { AttentionRecord, CodeCounts, WrittenFile } from 'ibanwerk/ibanhin';
import type { Tx } from '../../platform/database/sql.js';
import { FileStore, type StoredFile } from '../../platform/file-store/file-store.js';
import { Findings } from '../../platform/findings/findings.js';
import { AttentionList } from './attention-list.js';
import { countKind } from './codes.js';
import { ConversionEntity } from './conversion.entity.js';
import { attach, subjectOf, type ConversionFile } from './conversions.repository.js';
import type { Note } from './notes.js';

type Work<Result> = (
  output: Output,
  onAttention: (records: AttentionRecord[]) => Promise<void>,
) => Promise<Result>;

/** Stores what a conversion makes. All of it commits with the caller's transaction. */
@Injectable()
export class ResultFiles {
  constructor(
    private readonly store: FileStore,
    private readonly findings: Findings,
  ) {}

  /** Stores the files and the attention records that `work` makes. `written` gives each file's role from the result. */
  async write<Result>(
    tx: Tx,
    id: string,
    work: Work<Result>,
    written: (result: Result) => readonly WrittenFile[],
  ): Promise<{ result: Result; files: ConversionFile[] }> {
    const list = new AttentionList(tx, id);
    const inTurn = turns();
    const { result, files: stored } = await this.store.write(tx, (output) =>
      work(takingTurns(output, inTurn), (records) => inTurn(() => list.add(records))),
    );
    const byName = new Map(stored.map((file) => [file.name, file]));
    const files = written(result).map(({ name, role }) => {
      const file = byName.get(name);
      if (!file) throw new Error('A file of the answer was not stored.');
      return { ...file, kind: role };
    });
    await attach(tx, id, files);
    await tx.getRepository(ConversionEntity).increment({ id }, 'omittedRecords', list.omitted);
    return { result, files };
  }

  note(tx: Tx, { name, text }: Note): Promise<StoredFile> {
    return this.store.put(tx, bufferSource(name, text));
  }

  /** Raises a finding if we gave IBANs without being sure. Refused records raise none, since the customer corrects those. */
  async reviewDoubts(tx: Tx, id: string, codes: CodeCounts): Promise<void> {
    const count = countKind(codes, 'review');
    if (count === 0) return;
    await this.findings.raise(tx, {
      kind: 'conversion-doubtful',
      subject: subjectOf(id),
      severity: 'warning',
      parameters: { count },
    });
  }
}

type InTurn = <T>(step: () => Promise<T>) => Promise<T>;

/** The converter goes on while its files are written, but a connection takes one statement at a time. */
function turns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return <T>(step: () => Promise<T>): Promise<T> => {
    const done = last.then(step);
    last = done;
    return done;
  };
}

function takingTurns(output: Output, inTurn: InTurn): Output {
  return {
    async create(name) {
      const sink = await inTurn(() => output.create(name));
      return { write: (data) => inTurn(() => sink.write(data)) };
    },
    discard: (name) => inTurn(() => output.discard(name)),
  };
}
