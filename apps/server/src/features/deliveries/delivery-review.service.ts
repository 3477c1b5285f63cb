import { Inject, Injectable } from '@nestjs/common';
import { reportProblem } from 'ibanwerk/kowa';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, row, rows, type Tx } from '../../platform/database/sql.js';
import { storable } from '../../platform/database/storable.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { isRowId, refuse, type ActionResult } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AWAITED, overdue, type AwaitedDelivery } from './deadlines.service.js';
import { lockDelivery, subjectOf, type Delivery } from './deliveries.repository.js';
import { Lifecycle } from './lifecycle.service.js';
import { ALL_DUE, DeliverySender } from './sending/sender.worker.js';
import { sendToReview } from './sending/stale-reports.js';

export interface Resent {
  /** `same-file`: the stored bytes go up again. `new-delivery`: the reports are ready for the next one. */
  readonly how: 'same-file' | 'new-delivery';
  readonly reports: number;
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

  /** Whether the actor is the author of none of its reports. A login and a shell account of one name are one person. */
  async mayRelease(actor: string, id: string, tx: Tx = this.database.manager): Promise<boolean> {
    const person = (name: string): string => `regexp_replace(lower(${name}), '^cli:', '')`;
    const sql = `SELECT FROM report_imports WHERE ${person('actor')} = ${person('$2')}
                 AND id = ANY(ARRAY(SELECT DISTINCT import_id FROM reports WHERE delivery_id = $1)) LIMIT 1`;
    return isRowId(id) && !(await row(tx, sql, [id, actor]));
  }

  async release(actor: string, id: string): Promise<ActionResult> {
    const outcome = await this.decide(id, async (tx, delivery) => {
      if (!delivery.needsRelease) return refuse('wrong-state', 'the delivery needs no release');
      if (delivery.state !== 'built')
        return refuse('already-settled', `the delivery is ${delivery.state} already`);
      if (!(await this.mayRelease(actor, id, tx)))
        return refuse(
          'four-eyes',
          `${actor} imported or corrected a report in it, so someone else must release it`,
        );
      await execute(tx, 'UPDATE deliveries SET released_by = $2 WHERE id = $1', [id, actor]);
      await this.lifecycle.move(tx, delivery, 'released', actor, { reports: delivery.reportCount });
      return { ok: true };
    });
    if (outcome.ok) await this.jobs.enqueue(this.sender, ALL_DUE);
    return outcome;
  }

  /** Stops a delivery that has not gone out. Its reports go to review. */
  withdraw(actor: string, id: string, reason: string): Promise<ActionResult> {
    return this.decide(id, async (tx, delivery) => {
      const { state, sentAt } = delivery;
      if (reason.trim() === '') return refuse('input-refused', 'a reason is needed');
      if (state === 'withdrawn') return refuse('already-settled', 'the delivery is withdrawn already');
      if (sentAt || (state !== 'built' && state !== 'released'))
        return refuse('wrong-state', 'the delivery has gone out; an accepted report can be cancelled');
      const reports = await rows<{ id: string }>(tx, 'SELECT id FROM reports WHERE delivery_id = $1', [id]);
      await this.lifecycle.requeue(tx, delivery);
      const problem = reportProblem('withdrawn');
      await sendToReview(
        tx,
        reports.map((report) => ({ id: report.id, problem })),
      );
      await this.lifecycle.end(tx, delivery, 'withdrawn', {
        cause: 'by-person',
        actor,
        note: storable(reason.trim()),
      });
      return { ok: true };
    });
  }

  /**
   * A file of which ELMA has said nothing goes up again, byte for byte. Of one that failed, or whose feedback is unclear
   * or answers overdue, the unanswered reports go into a new file. Either way each keeps its MeldUUID.
   */
  async resend(actor: string, id: string): Promise<ActionResult<Resent>> {
    const outcome = await this.decide<Resent>(id, async (tx, delivery) => {
      const { state, resentAt } = delivery;
      if (state === 'failed' && !resentAt) return this.repeat(tx, actor, delivery, 'new-delivery');
      const awaited = await row<AwaitedDelivery>(tx, `${AWAITED} AND id = $1`, [id]);
      if (awaited && !awaited.replied && overdue(awaited, this.settings, this.clock.now()))
        return this.repeat(tx, actor, delivery, 'same-file');
      if (awaited?.replied && (state === 'sent' || overdue(awaited, this.settings, this.clock.now()))) {
        await this.lifecycle.end(tx, delivery, 'failed', { cause: 'given-up', actor });
        return this.repeat(tx, actor, delivery, 'new-delivery');
      }
      if (resentAt) return refuse('already-settled', 'the delivery has been resent already');
      return refuse('wrong-state', `the delivery is ${state}, and neither failed nor overdue`);
    });
    if (outcome.ok && outcome.how === 'same-file') await this.jobs.enqueue(this.sender, ALL_DUE);
    return outcome;
  }

  private async repeat(
    tx: Tx,
    actor: string,
    delivery: Delivery,
    how: Resent['how'],
  ): Promise<ActionResult<Resent>> {
    const cleared = delivery.needsRelease ? 'released' : 'built';
    const reports = how === 'same-file' ? delivery.reportCount : await this.lifecycle.requeue(tx, delivery);
    await execute(tx, 'UPDATE deliveries SET state = $2, resent_at = $3, resent_by = $4 WHERE id = $1', [
      delivery.id,
      how === 'same-file' ? cleared : 'failed',
      this.clock.now(),
      actor,
    ]);
    await this.lifecycle.resolve(tx, delivery, undefined, actor);
    await this.audit.record(tx, {
      actor,
      action: 'delivery.resent',
      subject: subjectOf(delivery),
      details: { how, reports },
    });
    return { ok: true, how, reports };
  }

  private decide<Result = object>(
    id: string,
    decision: (tx: Tx, delivery: Delivery) => Promise<ActionResult<Result>>,
  ): Promise<ActionResult<Result>> {
    return this.database.transaction(async (tx) => {
      const delivery = isRowId(id) ? await lockDelivery(tx, id) : undefined;
      return delivery ? decision(tx, delivery) : refuse('not-found', 'there is no such delivery');
    });
  }
}
