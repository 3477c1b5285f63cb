import { Inject, Injectable } from '@nestjs/common';
import { reportProblem } from 'ibanwerk/kowa';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { row, type Tx } from '../../platform/database/sql.js';
import { storable } from '../../platform/database/storable.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { isRowId, refuse, type ActionResult } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { sendToReview } from '../reports/index.js';
import { AWAITED, overdue, type AwaitedDelivery } from './deadlines.service.js';
import {
  authorsOf,
  contentsOf,
  listManualReports,
  openingOf,
  type ManualReportView,
} from './contents.queries.js';
import {
  listDeliveryLines,
  readDelivery,
  type DeliveryDetailView,
  type DeliveryLine,
} from './deliveries.queries.js';
import { changeDelivery, lockDelivery, subjectOf, type Delivery } from './deliveries.repository.js';
import { DeliveryEntity } from './delivery.entity.js';
import {
  allowedActions,
  refusalOf,
  wayToResend,
  type DeliveryAction,
  type DeliveryFacts,
  type ResendWay,
} from './delivery.rules.js';
import { Lifecycle } from './lifecycle.service.js';
import { ALL_DUE, DeliverySender } from './sending/sender.worker.js';

export interface Resent {
  readonly how: ResendWay;
  readonly reports: number;
}

export interface OpenedDelivery extends Omit<DeliveryDetailView, 'actions'> {
  readonly manualReports: readonly ManualReportView[];
  readonly hasMoreManualReports: boolean;
}

/** What a person decides about a delivery. Of two who decide at once, the second is refused. */
@Injectable()
export class DeliveryReview {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly lifecycle: Lifecycle,
    private readonly sender: DeliverySender,
    private readonly jobs: Jobs,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** For the command line, the newest first. */
  async list(state: Delivery['state'] | undefined, limit: number): Promise<DeliveryLine[]> {
    const { manager } = this.database;
    const lines: DeliveryLine[] = [];
    for (const line of await listDeliveryLines(manager, state, limit)) {
      const isWaiting = line.state === 'built' && line.needsRelease;
      lines.push(isWaiting ? { ...line, waiting: await contentsOf(manager, line.id) } : line);
    }
    return lines;
  }

  /** For the command line: the delivery with the first of its manual changes. Showing those is audited. */
  async open(actor: string, id: string, limit: number): Promise<OpenedDelivery | undefined> {
    const { manager } = this.database;
    if (!isRowId(id) || !(await manager.getRepository(DeliveryEntity).existsBy({ id }))) return undefined;
    const { items, nextCursor } = await listManualReports(manager, id, { limit });
    if (items.length > 0) await this.audit.record(manager, { actor, ...openingOf(id, items) });
    return {
      ...(await readDelivery(manager, id)),
      manualReports: items,
      hasMoreManualReports: nextCursor !== null,
    };
  }

  /** What this person can do with the delivery now. */
  async actionsOn(actor: string, id: string): Promise<DeliveryAction[]> {
    const { manager } = this.database;
    const delivery = await manager.getRepository(DeliveryEntity).findOneBy({ id });
    return delivery ? allowedActions(await this.withFacts(manager, delivery), actor) : [];
  }

  async release(actor: string, id: string): Promise<ActionResult> {
    const outcome = await this.decide('release', actor, id, async (tx, delivery) => {
      const details = { reports: delivery.reportCount, authors: delivery.authors };
      await this.lifecycle.move(tx, delivery, 'released', { actor, details, changes: { releasedBy: actor } });
      return {};
    });
    if (outcome.ok) await this.jobs.enqueue(this.sender, ALL_DUE);
    return outcome;
  }

  /** One of several authors confirms the others' part. Nothing is sent until another person releases the delivery. */
  countersign(actor: string, id: string): Promise<ActionResult> {
    return this.decide('countersign', actor, id, async (tx, delivery) => {
      await changeDelivery(tx, delivery, { countersignedBy: actor, countersignedAt: this.clock.now() });
      const details = { reports: delivery.reportCount, authors: delivery.authors };
      await this.audit.record(tx, {
        actor,
        action: 'delivery.countersigned',
        subject: subjectOf(delivery),
        details,
      });
      return {};
    });
  }

  /** Stops a delivery that has not gone out. Its reports go to review. */
  async withdraw(actor: string, id: string, reason: string): Promise<ActionResult> {
    const note = storable(reason.trim());
    if (note === '') return refuse('input-refused', 'a reason is needed', 'Bitte eine Begründung angeben.');
    return this.decide('withdraw', actor, id, async (tx, delivery) => {
      const problem = reportProblem('withdrawn');
      const reportIds = await this.lifecycle.requeue(tx, delivery);
      await sendToReview(
        tx,
        reportIds.map((reportId) => ({ id: reportId, problem })),
      );
      await this.lifecycle.end(tx, delivery, 'withdrawn', { cause: 'by-person', actor, note });
      return {};
    });
  }

  /** Uploads the same file again, or gives the delivery up and frees its reports. `wayToResend` says which. */
  async resend(actor: string, id: string): Promise<ActionResult<Resent>> {
    const outcome = await this.decide<Resent>('resend', actor, id, async (tx, delivery) => {
      const resent = await (wayToResend(delivery) === 'same-file'
        ? this.uploadAgain(tx, delivery)
        : this.giveUp(tx, delivery, actor));
      await changeDelivery(tx, delivery, { resentAt: this.clock.now(), resentBy: actor });
      await this.lifecycle.resolve(tx, delivery, undefined, actor);
      await this.audit.record(tx, {
        actor,
        action: 'delivery.resent',
        subject: subjectOf(delivery),
        details: { ...resent },
      });
      return resent;
    });
    if (outcome.ok && outcome.how === 'same-file') await this.jobs.enqueue(this.sender, ALL_DUE);
    return outcome;
  }

  private async uploadAgain(tx: Tx, delivery: Delivery): Promise<Resent> {
    await changeDelivery(tx, delivery, { state: delivery.needsRelease ? 'released' : 'built' });
    return { how: 'same-file', reports: delivery.reportCount };
  }

  private async giveUp(tx: Tx, delivery: Delivery, actor: string): Promise<Resent> {
    if (delivery.state !== 'failed')
      await this.lifecycle.end(tx, delivery, 'failed', { cause: 'given-up', actor });
    return { how: 'new-delivery', reports: (await this.lifecycle.requeue(tx, delivery)).length };
  }

  private decide<Result extends object>(
    action: DeliveryAction,
    actor: string,
    id: string,
    carryOut: (tx: Tx, delivery: Delivery & DeliveryFacts) => Promise<Result>,
  ): Promise<ActionResult<Result>> {
    return this.database.transaction(async (tx) => {
      const locked = isRowId(id) ? await lockDelivery(tx, id) : null;
      if (!locked)
        return refuse(
          'not-found',
          'there is no such delivery',
          'Diese Lieferung gibt es nicht. Bitte in der Liste suchen.',
        );
      const delivery = await this.withFacts(tx, locked);
      const refusal = refusalOf(action, delivery, actor);
      return refusal ? { ok: false, ...refusal } : { ok: true, ...(await carryOut(tx, delivery)) };
    });
  }

  private async withFacts(tx: Tx, delivery: Delivery): Promise<Delivery & DeliveryFacts> {
    const awaited = await row<AwaitedDelivery>(tx, `${AWAITED} AND id = $1`, [delivery.id]);
    return {
      ...delivery,
      authors: await authorsOf(tx, delivery.id),
      adopted: delivery.signatureFileId === null,
      replied: awaited?.replied ?? false,
      overdue: awaited !== undefined && overdue(awaited, this.settings, this.clock.now()),
    };
  }
}
