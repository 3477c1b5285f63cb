import { Injectable } from '@nestjs/common';
import { AuditTrail, factsAsJson, SYSTEM, type Facts, type Subject } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, rows, type Tx } from '../database/sql.js';

export type FindingSeverity = 'error' | 'warning';

/** Something that needs a person. Kind and subject are its key. Its words come from kind and parameters. */
export interface NewFinding {
  readonly kind: string;
  readonly subject: Subject;
  readonly severity?: FindingSeverity;
  readonly parameters?: Facts;
}

export interface Finding extends Required<NewFinding> {
  readonly id: string;
}

export interface FindingScope {
  readonly kind?: string;
  readonly subjectType: string;
  readonly subjectIds?: readonly string[];
}

export interface Settlement {
  readonly actor: string;
  readonly state: 'resolved' | 'dismissed';
  /** Free text, so it stays out of the audit trail. */
  readonly note?: string;
}

export interface FindingCount {
  readonly kind: string;
  readonly severity: FindingSeverity;
  readonly count: number;
}

const FORGET_DISMISSAL = `
  UPDATE findings SET cleared_at = $4
  WHERE subject_type = $1 AND subject_id = $2 AND kind = $3 AND cleared_at IS NULL AND state = 'dismissed'`;

@Injectable()
export class Findings {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  raise(tx: Tx, ...findings: NewFinding[]): Promise<void> {
    return this.raiseAll(tx, findings);
  }

  /** A finding that stands already only gets the new severity and parameters. A dismissed one stays so. */
  async raiseAll(tx: Tx, findings: readonly NewFinding[]): Promise<void> {
    if (findings.length === 0) return;
    await execute(
      tx,
      `INSERT INTO findings (kind, subject_type, subject_id, severity, parameters, raised_at)
       SELECT DISTINCT ON (kind, type, id) *, $6::timestamptz
       FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::jsonb[]) AS given (kind, type, id)
       ON CONFLICT (subject_type, subject_id, kind) WHERE cleared_at IS NULL
       DO UPDATE SET severity = excluded.severity, parameters = excluded.parameters`,
      [
        findings.map(({ kind }) => kind),
        findings.map(({ subject }) => subject.type),
        findings.map(({ subject }) => subject.id),
        findings.map(({ severity }) => severity ?? 'error'),
        findings.map(({ parameters }) => factsAsJson(parameters)),
        this.clock.now(),
      ],
    );
  }

  /** For news: whoever dismissed the finding before has not seen this. */
  async raiseAnew(tx: Tx, finding: NewFinding): Promise<void> {
    const { kind, subject } = finding;
    await execute(tx, FORGET_DISMISSAL, [subject.type, subject.id, kind, this.clock.now()]);
    await this.raise(tx, finding);
  }

  /** For what is found again and again: it is news only with other parameters than were dismissed. */
  async raiseAnewIfChanged(tx: Tx, finding: NewFinding): Promise<void> {
    const { kind, subject, parameters } = finding;
    const values = [subject.type, subject.id, kind, this.clock.now(), factsAsJson(parameters)];
    await execute(tx, `${FORGET_DISMISSAL} AND parameters <> $5`, values);
    await this.raise(tx, finding);
  }

  /** The cause is gone. If it comes back, that is a new finding. */
  async resolve(
    tx: Tx,
    { kind, subjectType, subjectIds }: FindingScope,
    actor: string = SYSTEM,
  ): Promise<void> {
    await execute(
      tx,
      `UPDATE findings
       SET cleared_at = $4, settled_at = coalesce(settled_at, $4), settled_by = coalesce(settled_by, $5),
           state = CASE state WHEN 'open' THEN 'resolved' ELSE state END
       WHERE cleared_at IS NULL AND subject_type = $1
         AND ($2::text[] IS NULL OR subject_id = ANY($2)) AND ($3::text IS NULL OR kind = $3)`,
      [subjectType, subjectIds, kind, this.clock.now(), actor],
    );
  }

  /** For a condition that is checked again and again. */
  set(tx: Tx, finding: NewFinding, holds: boolean): Promise<void> {
    const { kind, subject } = finding;
    if (holds) return this.raise(tx, finding);
    return this.resolve(tx, { kind, subjectType: subject.type, subjectIds: [subject.id] });
  }

  /** A person's decision. Gives the findings that this call settled; for the rest someone else was first. */
  async settle(tx: Tx, ids: readonly string[], { actor, state, note }: Settlement): Promise<Finding[]> {
    const settled = await rows<Finding>(
      tx,
      `UPDATE findings
       SET state = $2, settled_by = $3, note = $4, settled_at = $5,
           cleared_at = CASE $2 WHEN 'resolved' THEN $5::timestamptz END
       WHERE id IN (SELECT id FROM findings WHERE id = ANY($1) AND state = 'open' ORDER BY id FOR NO KEY UPDATE)
       RETURNING id, kind, severity, parameters, json_build_object('type', subject_type, 'id', subject_id) AS subject`,
      [ids, state, actor, note, this.clock.now()],
    );
    const [first] = settled;
    if (!first) return [];
    await this.audit.record(tx, {
      actor,
      action: `finding.${state}`,
      subject: settled.length === 1 ? first.subject : undefined,
      details: {
        count: settled.length,
        kinds: [...new Set(settled.map(({ kind }) => kind))],
        findings: settled.map(({ id }) => id),
      },
    });
    return settled;
  }

  /** `since` leaves out those raised before. */
  countOpen(since?: Date): Promise<FindingCount[]> {
    return rows<FindingCount>(
      this.database.manager,
      `SELECT kind, severity, count(*)::int FROM findings
       WHERE state = 'open' AND ($1::timestamptz IS NULL OR raised_at >= $1)
       GROUP BY kind, severity ORDER BY severity, kind`,
      [since],
    );
  }
}
