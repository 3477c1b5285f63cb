import { Inject, Injectable } from '@nestjs/common';
import { certificateStatus } from 'ibanwerk/elma';
import { MOST_DAYS_TO_DELIVER } from 'ibanwerk/kowa';
import { Clock, DAY_MS } from '../../platform/clock.js';
import { one, rows, type Tx } from '../../platform/database/sql.js';
import type { FindingKind } from '../../platform/findings/catalogue.js';
import { Findings, type NewFinding } from '../../platform/findings/findings.js';
import { elmaAccount } from '../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { subjectOf } from './deliveries.repository.js';

export const ACCOUNT = { type: 'elma-account', id: 'elma' };

/** ELMA deletes a file this long after putting it out (handbook 2.2). */
const DAYS_TO_PURGE = 20;

export interface AwaitedDelivery {
  readonly id: string;
  readonly sentAt: Date;
  /** Whether ELMA has said anything about it. */
  readonly replied: boolean;
  readonly missing: number;
}

/** The deliveries that are out, and not yet answered in full. */
export const AWAITED = `
  SELECT id, sent_at AS "sentAt",
    state = 'acknowledged' OR EXISTS (SELECT FROM downloads WHERE delivery_id = d.id AND kind <> 'unreadable') AS replied,
    (SELECT sum(count)::int FROM report_tallies WHERE delivery_id = d.id AND state = 'sent') AS missing
  FROM deliveries d WHERE state IN ('sent', 'acknowledged')`;

export function overdue({ sentAt, replied }: AwaitedDelivery, { reporting }: Settings, now: Date): boolean {
  return now.getTime() - sentAt.getTime() > (replied ? reporting.answersDue : reporting.feedbackDue);
}

/** The reports that still have to reach the BZSt. */
const UNDELIVERED = `
  SELECT reporter_id, created_at FROM reports WHERE state IN ('ready', 'batched')
  UNION ALL
  SELECT r.reporter_id, r.created_at FROM deliveries d JOIN reports r ON r.delivery_id = d.id
  WHERE d.state = 'failed' AND d.resent_at IS NULL AND r.state = 'sent'`;

/** Raises a finding for what is late or about to be, and closes it when that has passed. */
@Injectable()
export class Deadlines {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly findings: Findings,
    private readonly clock: Clock,
  ) {}

  async checkDeliveries(tx: Tx): Promise<void> {
    // The lock keeps a finding from being raised just after the answer that would have closed it.
    const awaited = await rows<AwaitedDelivery>(tx, `${AWAITED} FOR SHARE OF d SKIP LOCKED`);
    const late = awaited.filter((delivery) => overdue(delivery, this.settings, this.clock.now()));
    await this.findings.raise(
      tx,
      ...late.map((delivery): NewFinding => ({
        kind: delivery.replied ? 'answers-overdue' : 'feedback-overdue',
        subject: subjectOf(delivery),
        parameters: { sentAt: delivery.sentAt.toISOString(), missing: delivery.missing },
      })),
    );
  }

  async checkReports(tx: Tx): Promise<void> {
    const lifetime = MOST_DAYS_TO_DELIVER * DAY_MS;
    const waiting = await rows<{ id: string; count: number; expiring: number; oldest: Date }>(
      tx,
      `SELECT reporter_id AS id, count(*)::int, count(*) FILTER (WHERE created_at < $1)::int AS expiring,
         min(created_at) AS oldest
       FROM (${UNDELIVERED}) undelivered GROUP BY reporter_id`,
      [new Date(this.clock.now().getTime() - lifetime + this.settings.reporting.expiryWarning)],
    );
    const expiring = waiting.filter((reporter) => reporter.expiring > 0);
    await this.setForReporters(
      tx,
      'reports-expiring',
      expiring.map(({ id, expiring: count, oldest }) => [id, { count, expiresAt: after(oldest, lifetime) }]),
    );
    const unknown = waiting.filter(({ id }) => !this.settings.reporters.some((known) => known.id === id));
    await this.setForReporters(
      tx,
      'reporter-unknown',
      unknown.map(({ id, count }) => [id, { count }]),
    );
  }

  /**
   * Warns before ELMA deletes a file that we have not fetched. Such a file can be no older than our last poll, and no
   * older than the oldest delivery that still waits for a reply.
   */
  async checkPolling(tx: Tx): Promise<void> {
    const { since } = await one<{ since: Date | null }>(
      tx,
      `SELECT CASE WHEN count(*) > 0 THEN greatest(min(staged_at), (SELECT last_poll_at FROM elma_account)) END AS since
       FROM deliveries WHERE state IN ('staged', 'sent', 'acknowledged')`,
    );
    const kept = DAYS_TO_PURGE * DAY_MS;
    const stalled =
      since !== null &&
      this.clock.now().getTime() - since.getTime() > kept - this.settings.reporting.purgeWarning;
    const parameters = since ? { since: since.toISOString(), purgeAt: after(since, kept) } : undefined;
    await this.findings.set(tx, { kind: 'polling-stalled', subject: ACCOUNT, parameters }, stalled);
  }

  async checkCertificate(tx: Tx): Promise<void> {
    const { elma } = this.settings;
    const status = elma?.key ? certificateStatus(await elmaAccount(elma).key(), this.clock.now()) : null;
    const finding: NewFinding = {
      kind: 'certificate-ending',
      subject: ACCOUNT,
      severity: status?.state === 'ends-soon' ? 'warning' : 'error',
      parameters: { state: status?.state, endsAt: status?.endsAt.toISOString() },
    };
    await this.findings.set(tx, finding, Boolean(status?.warning));
  }

  private async setForReporters(
    tx: Tx,
    kind: FindingKind,
    holding: readonly [reporterId: string, parameters: NewFinding['parameters']][],
  ): Promise<void> {
    const gone = await rows<{ id: string }>(
      tx,
      'SELECT subject_id AS id FROM findings WHERE kind = $1 AND cleared_at IS NULL AND subject_id <> ALL($2)',
      [kind, holding.map(([id]) => id)],
    );
    await this.findings.resolve(tx, { kind, subjectType: 'reporter', subjectIds: gone.map(({ id }) => id) });
    await this.findings.raise(
      tx,
      ...holding.map(([id, parameters]) => ({ kind, subject: { type: 'reporter', id }, parameters })),
    );
  }
}

const after = (time: Date, ms: number): string => new Date(time.getTime() + ms).toISOString();
