import { Inject, Injectable } from '@nestjs/common';
import { bufferSource } from 'ibanwerk/files';
import {
  REQUEST_DATA_TYPE,
  SchemaViolation,
  buildRequest,
  reportProblem,
  type IdentifiedReport,
  type Request,
} from 'ibanwerk/kowa';
import { randomUUID } from 'node:crypto';
import { AuditTrail, SYSTEM } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import type { Lock } from '../../../platform/database/database.js';
import { one, rows, type Tx } from '../../../platform/database/sql.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import { elmaAccount } from '../../../settings/elma-account.js';
import { requestParts } from '../../../settings/sections/reporters.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import {
  DATA_WITH_REPORTS,
  MESSAGE_COLUMNS,
  batchReports,
  hasReadyReports,
  readyImportsByAuthors,
  sendToReview,
  type ReadyReports,
  type ReportWithProblem,
} from '../../reports/index.js';
import {
  changeDelivery,
  createDelivery,
  deleteDelivery,
  subjectOf,
  type Delivery,
} from '../deliveries.repository.js';
import { findStaleReports } from './stale-reports.js';

type Reporter = Settings['reporters'][number];

const PAGE_ROWS = 2500;

/** More than this, or all of a delivery, points to the schema or the settings and not to single reports. */
const MAX_SCHEMA_MISFITS = 20;

/** Turns ready reports into signed files. Nothing leaves the database here. */
@Injectable()
export class DeliveryBuilder {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: FileStore,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Under four eyes, reports share a delivery only if they have the same authors. So each can release the other's. */
  async groupsOf(lock: Lock, { id: reporterId }: Reporter): Promise<ReadyReports[]> {
    if (!this.settings.reporting.fourEyes) return [{ reporterId }];
    const groups = await readyImportsByAuthors(lock.manager, reporterId);
    return groups.map((importIds) => ({ reporterId, importIds }));
  }

  /** Takes a group's oldest reports into one delivery. If that is `full`, more may be waiting. */
  async buildNext(
    lock: Lock,
    reporter: Reporter,
    group: ReadyReports,
  ): Promise<{ full: boolean; heldBack: number; built?: Delivery }> {
    if (!(await hasReadyReports(lock.manager, group))) return { full: false, heldBack: 0 };
    return lock.transaction(async (tx) => {
      const { delivery, request } = await this.open(tx, reporter);
      const { reportsPerFile } = this.settings.kowa;
      const taken = await batchReports(tx, group, reportsPerFile, delivery.id);
      const kept = await this.fill(tx, delivery, request, taken);
      if (kept === 0) await deleteDelivery(tx, delivery);
      await this.audit.record(tx, {
        actor: SYSTEM,
        action: kept > 0 ? 'delivery.built' : 'reports.held-back',
        subject: kept > 0 ? subjectOf(delivery) : undefined,
        details: { reporter: reporter.id, reports: kept, heldBack: taken - kept },
      });
      const built = kept > 0 ? { ...delivery, reportCount: kept } : undefined;
      return { full: taken === reportsPerFile, heldBack: taken - kept, built };
    });
  }

  private async open(tx: Tx, reporter: Reporter): Promise<{ delivery: Delivery; request: Request }> {
    const { elma, reporting } = this.settings;
    const account = elmaAccount(elma);
    const [uuid, listUuid, now] = [randomUUID(), randomUUID(), this.clock.now()];
    const delivery = await createDelivery(tx, {
      uuid,
      listUuid,
      reporterId: reporter.id,
      accountId: account.accountId,
      fileName: account.fileNames(REQUEST_DATA_TYPE, uuid).document,
      needsRelease: reporting.fourEyes,
      builtAt: now,
    });
    const header = account.header(REQUEST_DATA_TYPE, uuid, now);
    return { delivery, request: { header, listUuid, ...requestParts(this.settings, reporter) } };
  }

  /** Gives the number of reports in the file, which is less than `taken` if some had to go to review. */
  private async fill(tx: Tx, delivery: Delivery, request: Request, taken: number): Promise<number> {
    let unfit = await findStaleReports(tx, delivery, this.clock.now(), this.settings.reporters);
    for (let left = taken - unfit.length; ; left -= unfit.length) {
      await sendToReview(tx, unfit);
      if (left === 0) return 0;
      try {
        const xml = await buildRequest(request, messages(tx, delivery.id), this.settings.kowa.schema);
        await this.seal(tx, delivery, xml, left);
        return left;
      } catch (error) {
        if (!(error instanceof SchemaViolation)) throw error;
        unfit = await misfits(tx, error, left);
      }
    }
  }

  private async seal(tx: Tx, delivery: Delivery, xml: Buffer, reportCount: number): Promise<void> {
    const account = elmaAccount(this.settings.elma);
    const names = account.fileNames(REQUEST_DATA_TYPE, delivery.uuid);
    const source = bufferSource(names.document, xml);
    const document = await this.store.put(tx, source);
    const signature = await this.store.put(tx, bufferSource(names.signature, await account.sign(source)));
    await changeDelivery(tx, delivery, {
      xmlFileId: document.id,
      signatureFileId: signature.id,
      reportCount,
    });
  }
}

/** Oldest first, since the BZSt refuses a report that follows a newer one for the same person. */
async function* messages(tx: Tx, deliveryId: string): AsyncGenerator<IdentifiedReport[]> {
  const order = 'SELECT array_agg(id ORDER BY created_at, id) AS ids FROM reports WHERE delivery_id = $1';
  const { ids } = await one<{ ids: string[] }>(tx, order, [deliveryId]);
  const sql = `
    SELECT ${MESSAGE_COLUMNS} FROM ${DATA_WITH_REPORTS} WHERE d.report_id = ANY($1) ORDER BY r.created_at, r.id`;
  for (let at = 0; at < ids.length; at += PAGE_ROWS) {
    const page = ids.slice(at, at + PAGE_ROWS);
    const reports = await rows<IdentifiedReport>(tx, sql, [page]);
    if (reports.length < page.length) throw new Error('A report was erased while its delivery was built.');
    yield reports;
  }
}

/** The few reports that a stricter schema refuses must not hold up the rest. */
async function misfits(
  tx: Tx,
  violation: SchemaViolation,
  reportCount: number,
): Promise<ReportWithProblem[]> {
  const causes = new Map(violation.problems.map(({ meldUuid, message }) => [meldUuid, message]));
  if (causes.has(null) || causes.size === reportCount || causes.size > MAX_SCHEMA_MISFITS) throw violation;
  const sql = 'SELECT id, uuid FROM reports WHERE uuid = ANY($1)';
  return (await rows<{ id: string; uuid: string }>(tx, sql, [[...causes.keys()]])).map(({ id, uuid }) => ({
    id,
    problem: reportProblem('schema-violation', { detail: causes.get(uuid) }),
  }));
}
