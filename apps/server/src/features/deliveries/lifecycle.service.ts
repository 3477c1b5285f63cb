import { Injectable } from '@nestjs/common';
import type { DeliveryState } from '../../contract/states.js';
import { AuditTrail, SYSTEM, type Facts } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { row, type Tx } from '../../platform/database/sql.js';
import type { FindingKind } from '../../platform/findings/catalogue.js';
import { Findings } from '../../platform/findings/findings.js';
import { markReportsSent, requeueReports, updateReviewFindings } from '../reports/index.js';
import { changeDelivery, noteFormerReports, subjectOf, type Delivery } from './deliveries.repository.js';
import { mayBecome } from './delivery.rules.js';

/** The column that keeps the time of each step. */
const TIMES = {
  released: 'releasedAt',
  staged: 'stagedAt',
  sent: 'sentAt',
  acknowledged: 'acknowledgedAt',
  answered: 'closedAt',
  failed: 'closedAt',
  withdrawn: 'closedAt',
} as const satisfies Partial<Record<DeliveryState, keyof Delivery>>;

interface Step {
  readonly actor?: string;
  /** For the audit entry. */
  readonly details?: Facts;
  readonly changes?: Partial<Delivery>;
}

interface Ending {
  readonly cause: string;
  readonly actor?: string;
  readonly note?: string;
}

/** A delivery's steps, each with its audit entry. The caller has locked the delivery, and gets it back as it is now. */
@Injectable()
export class Lifecycle {
  constructor(
    private readonly audit: AuditTrail,
    private readonly findings: Findings,
    private readonly clock: Clock,
  ) {}

  async move(
    tx: Tx,
    delivery: Delivery,
    state: keyof typeof TIMES,
    { actor = SYSTEM, details, changes }: Step = {},
  ): Promise<Delivery> {
    await this.audit.record(tx, {
      actor,
      action: `delivery.${state}`,
      subject: subjectOf(delivery),
      details,
    });
    return changeDelivery(tx, delivery, { ...changes, state, [TIMES[state]]: this.clock.now() });
  }

  async markSent(tx: Tx, delivery: Delivery): Promise<Delivery> {
    await markReportsSent(tx, delivery.id);
    return this.move(tx, delivery, 'sent');
  }

  /** A reply proves that the file arrived, even if the sender died before noting it, or is about to send it again. */
  async noteReply(tx: Tx, delivery: Delivery): Promise<Delivery> {
    await this.resolve(tx, delivery, 'feedback-overdue');
    const { state, sentAt } = delivery;
    const awaitsRepeat = sentAt !== null && (state === 'built' || state === 'released');
    return state === 'staged' || awaitsRepeat ? this.markSent(tx, delivery) : delivery;
  }

  /** Call it after recording answers. It closes the delivery once each of its reports has one. */
  async noteAnswers(tx: Tx, replied: Delivery): Promise<void> {
    await this.resolve(tx, replied, 'feedback-unclear');
    const delivery = replied.state === 'sent' ? await this.move(tx, replied, 'acknowledged') : replied;
    if (!mayBecome(delivery, 'answered') || (delivery.state === 'failed' && delivery.resentAt)) return;
    const sql = "SELECT FROM report_tallies WHERE delivery_id = $1 AND state = 'sent' HAVING sum(count) > 0";
    if (await row(tx, sql, [delivery.id])) return;
    await this.move(tx, delivery, 'answered');
    await this.resolve(tx, delivery);
  }

  async end(
    tx: Tx,
    delivery: Delivery,
    state: 'failed' | 'withdrawn',
    { cause, actor = SYSTEM, note }: Ending,
  ): Promise<void> {
    const changes = { cause, closedBy: actor, note: note ?? null };
    await this.move(tx, delivery, state, { actor, details: { cause }, changes });
    await this.resolve(tx, delivery, undefined, actor);
    if (state === 'withdrawn') await updateReviewFindings(tx, this.findings);
  }

  /**
   * Frees the reports that have no answer, for a new delivery, and gives their ids. They keep their MeldUUIDs, so the
   * BZSt cannot take one twice even if it did get this file.
   */
  async requeue(tx: Tx, delivery: Delivery): Promise<string[]> {
    const reportIds = await requeueReports(tx, delivery.id);
    await noteFormerReports(tx, delivery, reportIds);
    return reportIds;
  }

  /** Closes the delivery's findings of one kind, or all. */
  resolve(tx: Tx, { id }: Delivery, kind?: FindingKind, actor?: string): Promise<void> {
    return this.findings.resolve(tx, { kind, subjectType: 'delivery', subjectIds: [id] }, actor);
  }
}
