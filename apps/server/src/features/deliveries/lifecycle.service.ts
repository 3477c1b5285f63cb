import { Injectable } from '@nestjs/common';
import type { DeliveryState } from '../../contract/states.js';
import { AuditTrail, SYSTEM, type Facts } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { execute, row, type Tx } from '../../platform/database/sql.js';
import { Findings } from '../../platform/findings/findings.js';
import { subjectOf, type Delivery } from './deliveries.repository.js';

/** The column that keeps the time of each step. */
const TIMES = {
  released: 'released_at',
  staged: 'staged_at',
  sent: 'sent_at',
  acknowledged: 'acknowledged_at',
  answered: 'closed_at',
  failed: 'closed_at',
  withdrawn: 'closed_at',
} as const satisfies Partial<Record<DeliveryState, string>>;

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
    actor: string = SYSTEM,
    details?: Facts,
  ): Promise<Delivery> {
    const sql = `UPDATE deliveries SET state = $2, ${TIMES[state]} = $3 WHERE id = $1`;
    await execute(tx, sql, [delivery.id, state, this.clock.now()]);
    await this.audit.record(tx, {
      actor,
      action: `delivery.${state}`,
      subject: subjectOf(delivery),
      details,
    });
    return { ...delivery, state };
  }

  async markSent(tx: Tx, delivery: Delivery): Promise<Delivery> {
    await execute(tx, "UPDATE reports SET state = 'sent' WHERE delivery_id = $1 AND state = 'batched'", [
      delivery.id,
    ]);
    return this.move(tx, delivery, 'sent');
  }

  /** A reply proves that the file arrived, even if the sender died before noting it, or is about to send it again. */
  async noteReply(tx: Tx, delivery: Delivery): Promise<Delivery> {
    await this.resolve(tx, delivery, 'feedback-overdue');
    const { state, sentAt } = delivery;
    const awaitsRepeat = sentAt !== null && (state === 'built' || state === 'released');
    return state === 'staged' || awaitsRepeat ? this.markSent(tx, delivery) : delivery;
  }

  /** After answers have been recorded. */
  async noteAnswers(tx: Tx, replied: Delivery): Promise<void> {
    await this.resolve(tx, replied, 'feedback-unclear');
    const delivery = replied.state === 'sent' ? await this.move(tx, replied, 'acknowledged') : replied;
    if (delivery.state !== 'acknowledged' && !(delivery.state === 'failed' && !delivery.resentAt)) return;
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
    const sql = 'UPDATE deliveries SET cause = $2, closed_by = $3, note = $4 WHERE id = $1';
    await execute(tx, sql, [delivery.id, cause, actor, note]);
    await this.move(tx, delivery, state, actor, { cause });
    await this.resolve(tx, delivery, undefined, actor);
  }

  /**
   * Frees the reports that have no answer, for a new delivery. They keep their MeldUUIDs, so the BZSt cannot take
   * one twice even if it did get this file.
   */
  requeue(tx: Tx, { id }: Delivery): Promise<number> {
    return execute(
      tx,
      `WITH freed AS (
         UPDATE reports SET state = 'ready', delivery_id = NULL
         WHERE delivery_id = $1 AND state IN ('batched', 'sent') RETURNING id)
       INSERT INTO former_deliveries SELECT $1, id FROM freed`,
      [id],
    );
  }

  /** Closes the delivery's findings of one kind, or all. */
  resolve(tx: Tx, { id }: Delivery, kind?: string, actor?: string): Promise<void> {
    return this.findings.resolve(tx, { kind, subjectType: 'delivery', subjectIds: [id] }, actor);
  }
}
