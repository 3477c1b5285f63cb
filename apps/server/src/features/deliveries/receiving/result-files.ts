import type { Tx } from '../../../platform/database/sql.js';
import type { FileStore, FileWriter } from '../../../platform/file-store/file-store.js';
import type { Outbox } from '../../../platform/inbox/outbox.js';
import { RESULT_HEADER, resultLines, type StoredReport } from '../../reports/index.js';

/** The tables of the codes that one answer has recorded: one for each Melder, of whom there is nearly always one. */
export class ResultFiles {
  private readonly byReporter = new Map<string, FileWriter>();

  constructor(
    private readonly tx: Tx,
    private readonly store: FileStore,
    private readonly answer: { readonly fileSha256: string; readonly now: Date },
  ) {}

  async add(reports: readonly StoredReport[]): Promise<void> {
    for (const reporterId of new Set(reports.map((report) => report.reporterId))) {
      const writer = this.byReporter.get(reporterId) ?? (await this.create(reporterId));
      const theirs = reports.filter((report) => report.reporterId === reporterId);
      await writer.write(resultLines(theirs, this.answer.now));
    }
  }

  /** The files reach the outbox only if the codes commit. Gives their ids. */
  async handOut(outbox: Outbox): Promise<string[]> {
    for (const [owner, writer] of this.byReporter)
      await outbox.put(this.tx, { area: 'reports', owner }, await writer.finish());
    return [...this.byReporter.values()].map(({ id }) => id);
  }

  /** Names sort by time. The answer's checksum makes each unique, so that an erasure can find the file in the outbox. */
  private async create(reporterId: string): Promise<FileWriter> {
    const time = this.answer.now.toISOString().replace(/[-:.]/g, '');
    const writer = await this.store.create(
      this.tx,
      `results-${time}-${this.answer.fileSha256.slice(0, 12)}.csv`,
    );
    this.byReporter.set(reporterId, writer);
    await writer.write(RESULT_HEADER);
    return writer;
  }
}
