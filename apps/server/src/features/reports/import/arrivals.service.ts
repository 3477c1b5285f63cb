import { Injectable } from '@nestjs/common';
import { bufferSource, type InputError, type TableChoice } from 'ibanwerk/files';
import { AuditTrail, SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { FileStore, type StoredFile } from '../../../platform/file-store/file-store.js';
import { Findings } from '../../../platform/findings/findings.js';
import { Outbox } from '../../../platform/inbox/outbox.js';
import { ReportArrivalEntity } from './report-arrival.entity.js';
import type { StockComparison } from './stock.rules.js';

export const INBOX_AREA = 'reports';

/** A file of reports that waits: for the worker or, if it is a held stock, for a reviewer. */
export interface Arrival extends Pick<
  ReportArrivalEntity,
  'id' | 'reporterId' | 'receivedAt' | 'heldRows' | 'heldMissing' | 'heldChoice'
> {
  readonly file: StoredFile;
}

const WAITING = `
  SELECT a.id, a.reporter_id AS "reporterId", a.received_at AS "receivedAt", a.held_rows AS "heldRows",
    a.held_missing AS "heldMissing", a.held_choice AS "heldChoice",
    json_build_object('id', f.id, 'name', f.name, 'size', f.size, 'sha256', f.sha256) AS file
  FROM report_arrivals a JOIN stored_files f ON f.id = a.file_id WHERE a.handled_at IS NULL`;

/** The files of reports that wait. Each ends with a receipt in its Melder's outbox. */
@Injectable()
export class ReportArrivals {
  constructor(
    private readonly outbox: Outbox,
    private readonly store: FileStore,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Gives the arrival's id. */
  async add(tx: Tx, reporterId: string, file: StoredFile): Promise<string> {
    const arrival = { reporterId, fileId: file.id, receivedAt: this.clock.now() };
    return (await tx.getRepository(ReportArrivalEntity).save(arrival)).id;
  }

  /** The Melder's oldest file that waits for the worker. */
  async next(tx: Tx, reporterId: string): Promise<Arrival | undefined> {
    const sql = `${WAITING} AND a.held_rows IS NULL AND a.reporter_id = $1 ORDER BY a.id LIMIT 1`;
    return (await rows<Arrival>(tx, sql, [reporterId]))[0];
  }

  /** The stocks that wait for a reviewer: at most one of each Melder. */
  held(tx: Tx): Promise<Arrival[]> {
    return rows<Arrival>(tx, `${WAITING} AND a.held_rows IS NOT NULL ORDER BY a.id`);
  }

  async hold(
    tx: Tx,
    {
      id,
      reporterId,
      actor,
      choice,
    }: { id: string; reporterId: string; actor: string; choice?: TableChoice },
    { rows, droppedOut }: StockComparison,
  ): Promise<void> {
    await tx
      .getRepository(ReportArrivalEntity)
      .update({ id }, { heldRows: rows, heldMissing: droppedOut, heldChoice: choice ?? null });
    const subject = { type: 'arrival', id };
    const parameters = { reporter: reporterId, rows, droppedOut };
    await this.findings.raise(tx, { kind: 'stock-held', subject, parameters });
    await this.audit.record(tx, { actor, action: 'stock.held', subject, details: parameters });
  }

  /** Closes a held stock without importing it. */
  async discard(tx: Tx, actor: string, arrival: Arrival, cause: string): Promise<void> {
    await this.closeUnimported(tx, arrival, `${arrival.file.name}: ${cause}`);
    const subject = { type: 'arrival', id: arrival.id };
    await this.audit.record(tx, {
      actor,
      action: 'stock.discarded',
      subject,
      details: { reporter: arrival.reporterId },
    });
  }

  /** A Melder's later stock takes the place of one that is still held. */
  async discardOvertaken(tx: Tx, reporterId: string, laterId: string | undefined): Promise<void> {
    for (const arrival of await this.held(tx))
      if (arrival.reporterId === reporterId && arrival.id !== laterId)
        await this.discard(
          tx,
          SYSTEM,
          arrival,
          'the full export was held for a reviewer, and a later one has replaced it',
        );
  }

  /** Closes a file that is no table of reports, or is damaged. */
  async refuse(tx: Tx, arrival: Arrival, { message, problem }: InputError): Promise<void> {
    await this.closeUnimported(tx, arrival, message);
    const subject = { type: 'arrival', id: arrival.id };
    const parameters = { reporter: arrival.reporterId, code: problem.code };
    await this.findings.raise(tx, { kind: 'import-refused', subject, parameters });
    await this.audit.record(tx, { actor: SYSTEM, action: 'reports.refused', subject, details: parameters });
  }

  closeImported(tx: Tx, arrival: Arrival, summary: { readonly importId: string | null }): Promise<void> {
    const receipt = `${JSON.stringify(summary, null, 2)}\n`;
    return this.close(tx, arrival, ['result.json', receipt], { importId: summary.importId });
  }

  private closeUnimported(tx: Tx, arrival: Arrival, message: string): Promise<void> {
    return this.close(tx, arrival, ['refused.txt', `${message}\r\n`], { refusal: storable(message) });
  }

  private async close(
    tx: Tx,
    { id, reporterId, file }: Arrival,
    [extension, text]: [string, string],
    ending: Partial<Pick<ReportArrivalEntity, 'importId' | 'refusal'>>,
  ): Promise<void> {
    const receipt = await this.store.put(tx, bufferSource(`${file.name}.${extension}`, text));
    await this.outbox.put(tx, { area: INBOX_AREA, owner: reporterId }, receipt);
    await tx
      .getRepository(ReportArrivalEntity)
      .update({ id }, { ...ending, handledAt: this.clock.now(), receiptFileId: receipt.id });
    await this.findings.resolve(tx, { kind: 'stock-held', subjectType: 'arrival', subjectIds: [id] });
  }
}
