import { Injectable } from '@nestjs/common';
import type { FindingParameter } from '../../contract/index.js';
import { AuditTrail, factsAsJson, SYSTEM, type FactValue, type Subject } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, rows, type Tx } from '../database/sql.js';
import { RETURNS_AFTER_DISMISSAL, type FindingKind } from './catalogue.js';

export type FindingSeverity = 'error' | 'warning';

export type FindingParameters = Readonly<Partial<Record<FindingParameter, FactValue>>>;

/** Something that needs a person. Only one finding of a kind stands for a subject at a time. */
export interface NewFinding<Parameters = FindingParameters> {
  readonly kind: FindingKind;
  readonly subject: Subject;
  /** `error` unless given. */
  readonly severity?: FindingSeverity;
  readonly parameters?: Parameters;
}

/** Does not compile with a parameter that has no label in FINDING_PARAMETERS. */
type Labelled<Parameters> = NewFinding<
  Parameters & Record<Exclude<keyof Parameters, FindingParameter>, never>
>;

export interface Finding extends Required<NewFinding> {
  readonly id: string;
}

export interface FindingScope {
  readonly kind?: FindingKind;
  readonly subjectType: string;
  readonly subjectIds?: readonly string[];
}

export interface Dismissal {
  readonly actor: string;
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
  WHERE subject_type = $1 AND subject_id = $2 AND kind = $3 AND cleared_at IS NULL AND state = 'dismissed'
    AND parameters IS DISTINCT FROM $5`;

@Injectable()
export class Findings {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /**
   * Tells of an event. A finding that stands already only gets the new severity and parameters. Whether a dismissed
   * one comes back depends on its kind: see RETURNS_AFTER_DISMISSAL.
   */
  async raise<Parameters extends FindingParameters>(
    tx: Tx,
    ...findings: Labelled<Parameters>[]
  ): Promise<void> {
    if (findings.length === 0) return;
    for (const { kind, subject, parameters } of findings) {
      const returns = RETURNS_AFTER_DISMISSAL[kind];
      if (!returns) continue;
      const unless = returns === 'if-changed' ? factsAsJson(parameters) : null;
      await execute(tx, FORGET_DISMISSAL, [subject.type, subject.id, kind, this.clock.now(), unless]);
    }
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

  /** Closes findings whose cause is gone. If the cause comes back, that is a new finding. */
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

  /** For a condition that is checked regularly: raises the finding while it holds, and resolves it when it does not. */
  set<Parameters extends FindingParameters>(
    tx: Tx,
    finding: Labelled<Parameters>,
    holds: boolean,
  ): Promise<void> {
    const { kind, subject } = finding;
    if (holds) return this.raise<Parameters>(tx, finding);
    return this.resolve(tx, { kind, subjectType: subject.type, subjectIds: [subject.id] });
  }

  /** Closes open findings on a person's word. Gives those that this call closed; the rest were closed already. */
  async dismiss(tx: Tx, ids: readonly string[], { actor, note }: Dismissal): Promise<Finding[]> {
    const settled = await rows<Finding>(
      tx,
      `UPDATE findings SET state = 'dismissed', settled_by = $2, note = $3, settled_at = $4
       WHERE id IN (SELECT id FROM findings WHERE id = ANY($1) AND state = 'open' ORDER BY id FOR NO KEY UPDATE)
       RETURNING id, kind, severity, parameters, json_build_object('type', subject_type, 'id', subject_id) AS subject`,
      [ids, actor, note, this.clock.now()],
    );
    const [first] = settled;
    if (!first) return [];
    await this.audit.record(tx, {
      actor,
      action: 'finding.dismissed',
      subject: settled.length === 1 ? first.subject : undefined,
      details: {
        count: settled.length,
        kinds: [...new Set(settled.map(({ kind }) => kind))],
        findings: settled.map(({ id }) => id),
      },
    });
    return settled;
  }

  /** Counts the open findings, or only those raised from `since` on. */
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
