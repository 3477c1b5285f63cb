import { Injectable } from '@nestjs/common';
import type { AuditAction, AuditDetail, ListName } from '../../contract/index.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, row, type Tx } from '../database/sql.js';
import { maskIdentifiers } from '../log/redaction.js';
import { verifyChain, type Verification } from './chain.js';

/** The actor of what the service does by itself. */
export const SYSTEM = 'system';

/** A row, by its kind and id. Never by an IdNr, a name or an account. */
export interface Subject {
  /** A key of SUBJECT_NAMES. */
  readonly type: string;
  readonly id: string;
}

type Fact = string | number | boolean | null | undefined;

export type FactValue = Fact | readonly Fact[] | Readonly<Record<string, Fact>>;

/** Ids, codes, dates and counts. No free text: it cannot be erased later. Each key needs a name in AUDIT_DETAILS. */
export type Facts = Readonly<Partial<Record<AuditDetail, FactValue>>>;

export interface AuditEvent {
  readonly actor: string;
  readonly action: AuditAction;
  readonly subject?: Subject;
  readonly details?: Facts;
}

export interface AuditEntry {
  readonly seq: number;
  readonly at: Date;
  readonly actor: string;
  readonly action: string;
  readonly subjectType: string | null;
  readonly subjectId: string | null;
  readonly details: Facts;
  readonly hash: string;
}

interface CheckRequest {
  readonly kept?: string;
  /** The Melder whose auditors are to see the entry, although the check is of the whole chain. */
  readonly reporters?: readonly string[] | null;
}

export interface RecordedCheck extends Verification {
  readonly checkedAt: Date;
  /** The number of the entry that records the check. Null if the trigger that chains entries is off. */
  readonly recordedAs: string | null;
}

export function factsAsJson(facts: Facts = {}): string {
  return JSON.stringify(facts, (_, value: unknown) =>
    typeof value === 'string' ? maskIdentifiers(value) : value,
  );
}

@Injectable()
export class AuditTrail {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** The entry commits with `tx`, or not at all. The database numbers and chains it at that moment. */
  async record(tx: Tx, { actor, action, subject, details }: AuditEvent): Promise<void> {
    await execute(
      tx,
      `INSERT INTO audit_drafts (at, actor, action, subject_type, subject_id, details)
       VALUES ($1, $2, $3, $4, $5, $6)`,
      [
        this.clock.now(),
        actor,
        action,
        subject?.type,
        subject && maskIdentifiers(subject.id),
        factsAsJson(details),
      ],
    );
  }

  /** Call it before a list of people leaves the service. */
  recordExport(actor: string, list: ListName, details: Facts): Promise<void> {
    return this.record(this.database.manager, {
      actor,
      action: 'list.exported',
      subject: { type: 'list', id: list },
      details,
    });
  }

  /**
   * Recomputes the hash chain, and checks its triggers and the order of its dates.
   * `kept` is the last hash that an earlier check gave. Without it, a chain that was cut short
   * or wholly rewritten still looks intact.
   */
  verify(kept?: string): Promise<Verification> {
    return verifyChain(this.database.manager, kept);
  }

  /** Verifies the chain, and records the result as its next entry. */
  async check(actor: string, asked: CheckRequest): Promise<RecordedCheck> {
    return this.recordCheck(actor, await this.verify(asked.kept), asked);
  }

  /** Call it outside a transaction, since an entry gets its number only at the commit. */
  async recordCheck(
    actor: string,
    result: Verification,
    { kept, reporters }: CheckRequest,
  ): Promise<RecordedCheck> {
    const { manager } = this.database;
    const { intact, entries, head, faults, faultyEntry } = result;
    const details = { intact, entries, head, kept, faults, faultyEntry, reporters: reporters ?? undefined };
    const before = await this.head();
    await this.record(manager, { actor, action: 'audit.verified', details });
    const entry = await row<{ seq: string; at: Date }>(
      manager,
      `SELECT seq, at FROM audit_entries
       WHERE seq > $1 AND action = 'audit.verified' AND actor = $2 AND details::text = $3 ORDER BY seq LIMIT 1`,
      [before?.seq ?? 0, actor, factsAsJson(details)],
    );
    return { ...result, checkedAt: entry?.at ?? this.clock.now(), recordedAs: entry?.seq ?? null };
  }

  /** The last entry, unchecked. */
  head(): Promise<{ seq: string; hash: string } | undefined> {
    return row(this.database.manager, 'SELECT seq, hash FROM audit_entries ORDER BY seq DESC LIMIT 1');
  }
}
