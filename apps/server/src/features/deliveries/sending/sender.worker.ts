import { Inject, Injectable } from '@nestjs/common';
import { TransportError, type Parcel } from 'ibanwerk/elma';
import { readAll } from 'ibanwerk/files';
import { REQUEST_DATA_TYPE } from 'ibanwerk/kowa';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { one, row, sqlList, type Tx } from '../../../platform/database/sql.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import type { WorkContext, Worker } from '../../../platform/jobs/job.js';
import { elmaAccount } from '../../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { IN_DELIVERY, sendToReview } from '../../reports/index.js';
import { lockDelivery, type Delivery } from '../deliveries.repository.js';
import { deliveryOutcome } from '../delivery-outcome.js';
import { isCleared } from '../delivery.rules.js';
import { ElmaConnection, type ElmaSession } from '../elma-connection.service.js';
import { JournalKeeper } from '../journal/journal-keeper.service.js';
import { Lifecycle } from '../lifecycle.service.js';
import { findStaleReports } from './stale-reports.js';

/** The sender's only unit of work, since deliveries go out one by one and in their order. */
export const ALL_DUE = 'due';

const NEXT_DUE = `
  SELECT id FROM deliveries
  WHERE (state IN ('released', 'staged') OR state = 'built' AND NOT needs_release) AND id > $1 ORDER BY id LIMIT 1`;

/**
 * Sends each delivery once: upload under temporary names, commit `staged`, rename, commit `sent`. Before `staged` ELMA
 * has seen nothing, so the upload is simply repeated. After it there is only the rename, which finds out for itself
 * whether it has happened.
 */
@Injectable()
export class DeliverySender implements Worker {
  readonly name = 'send';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly line: ElmaConnection,
    private readonly store: FileStore,
    private readonly journal: JournalKeeper,
    private readonly lifecycle: Lifecycle,
    private readonly clock: Clock,
  ) {}

  async pending(): Promise<string[]> {
    return this.line.isConfigured && (await row(this.database.manager, NEXT_DUE, ['0'])) ? [ALL_DUE] : [];
  }

  /** A fault of one delivery, such as a damaged file, does not hold up the others. A fault of the line does. */
  async run(_: string, context: WorkContext): Promise<void> {
    if (!(await this.journal.allowsSending(context))) return;
    const errors: unknown[] = [];
    let next = await row<{ id: string }>(context.manager, NEXT_DUE, ['0']);
    for (; next; next = await row<{ id: string }>(context.manager, NEXT_DUE, [next.id])) {
      const { id } = next;
      try {
        await this.line.use(context.signal, (session) => this.send(session, id, context));
      } catch (error) {
        if (error instanceof TransportError || context.signal.aborted) throw error;
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private async send({ transport, lock }: ElmaSession, id: string, context: WorkContext): Promise<void> {
    const step = (work: (tx: Tx, delivery: Delivery) => Promise<Delivery | null>): Promise<Delivery | null> =>
      lock.transaction(async (tx) => {
        const delivery = await lockDelivery(tx, id);
        return delivery ? work(tx, delivery) : null;
      });

    const due = await step(async (tx, delivery) => {
      if (delivery.state === 'staged') return delivery;
      if (!isCleared(delivery)) return null;
      return (await this.stillFits(tx, delivery, context)) ? delivery : lockDelivery(tx, id);
    });
    if (!due) return;
    if (due.state === 'withdrawn') return context.tell(deliveryOutcome(due, `withdrawn (${due.cause})`));
    const parcel = await this.parcelOf(due);
    if (due.state !== 'staged') {
      await this.journal.beforeUpload(lock.manager, due, parcel.document);
      await transport.stage(parcel);
      // It may have been withdrawn during the upload. Its temporary files are then never renamed.
      const staged = await step(async (tx, now) =>
        isCleared(now) ? this.lifecycle.move(tx, now, 'staged') : null,
      );
      if (!staged) return;
    }
    await this.journal.beforeHandOver(lock.manager, due, parcel.document);
    await lock.assertHeld();
    await transport.commit(parcel);
    await step(async (tx, now) => (now.state === 'staged' ? this.lifecycle.markSent(tx, now) : null));
    context.tell(deliveryOutcome(due, 'sent'));
  }

  /** The bytes cannot change, so one unfit report withdraws the file. The others go out with the next. */
  private async stillFits(tx: Tx, delivery: Delivery, context: WorkContext): Promise<boolean> {
    const unfit = await findStaleReports(tx, delivery, this.clock.now(), this.settings.reporters);
    const cause = unfit.length > 0 ? 'stale-reports' : await this.otherChange(tx, delivery);
    if (!cause) return true;
    await this.lifecycle.requeue(tx, delivery);
    await sendToReview(tx, unfit);
    await this.lifecycle.end(tx, delivery, 'withdrawn', { cause });
    context.needsAttention();
    return false;
  }

  private async otherChange(tx: Tx, delivery: Delivery): Promise<string | null> {
    const { elma } = this.settings;
    const { document } = elmaAccount(elma).fileNames(REQUEST_DATA_TYPE, delivery.uuid);
    if (delivery.accountId !== elma?.accountId || delivery.fileName !== document) return 'settings-changed';
    const { waiting } = await one<{ waiting: number | null }>(
      tx,
      `SELECT sum(count)::int AS waiting FROM report_tallies WHERE delivery_id = $1 AND state IN ${sqlList(IN_DELIVERY)}`,
      [delivery.id],
    );
    return waiting === delivery.reportCount ? null : 'answered-meanwhile';
  }

  private async parcelOf({ id, xmlFileId, signatureFileId }: Delivery): Promise<Parcel> {
    const xml = xmlFileId && (await this.store.find(xmlFileId));
    const signature = signatureFileId && (await this.store.find(signatureFileId));
    if (!xml || !signature) throw new Error(`The files of delivery ${id} have been erased.`);
    return {
      names: { document: xml.name, signature: signature.name },
      document: this.store.source(xml),
      bytes: xml.size,
      signature: await readAll(this.store.source(signature)),
    };
  }
}
