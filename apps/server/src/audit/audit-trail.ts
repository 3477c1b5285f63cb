import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, rows, type Tx } from '../database/sql.js';
import { maskIdentifiers } from '../log/redaction.js';
import { verifyChain, type Verification } from './chain.js';

export { SYSTEM, commandActor } from './actor.js';

/** A row, by its kind and id. Never by an IdNr, a name or an account. */
export interface Subject {
  readonly type: string;
  readonly id: string;
}

type Fact = string | number | boolean | null | undefined;

/** Ids, codes, dates and counts. No free text: it cannot be erased later. */
export type Facts = Readonly<Record<string, Fact | readonly Fact[] | Readonly<Record<string, Fact>>>>;

export interface AuditEvent {
  readonly actor: string;
  /** Such as `delivery.released`. */
  readonly action: string;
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

export interface AuditFilter {
  readonly actor?: string;
  readonly action?: string;
  readonly subjectType?: string;
  readonly subjectId?: string;
  readonly from?: Date;
  /** Exclusive. */
  readonly to?: Date;
  /** Only entries with a lower number. */
  readonly before?: number;
  readonly limit: number;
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

  /** The newest first. */
  list({
    actor,
    action,
    subjectType,
    subjectId,
    from,
    to,
    before,
    limit,
  }: AuditFilter): Promise<AuditEntry[]> {
    return rows<AuditEntry>(
      this.database.manager,
      `SELECT seq::float8, at, actor, action, subject_type AS "subjectType", subject_id AS "subjectId", details, hash
       FROM audit_entries entry
       WHERE ($1::text IS NULL OR actor = $1) AND ($2::text IS NULL OR action = $2)
         AND ($3::text IS NULL OR subject_type = $3) AND ($4::text IS NULL OR subject_id = $4)
         AND ($5::timestamptz IS NULL OR at >= $5) AND ($6::timestamptz IS NULL OR at < $6)
         AND ($7::bigint IS NULL OR seq < $7)
       ORDER BY entry.seq DESC LIMIT $8`,
      [actor, action, subjectType, subjectId, from, to, before, limit],
    );
  }

  /** `kept` is the head hash of an earlier check. Only with it do a cut end and a rewritten chain show. */
  verify(kept?: string): Promise<Verification> {
    return verifyChain(this.database.manager, kept);
  }
}
