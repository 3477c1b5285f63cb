import { Inject, Injectable } from '@nestjs/common';
import type { RawReport } from 'ibanwerk/kowa';
import type { ReportState } from '../../../contract/states.js';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { execute, row, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { isRowId, type Refusal } from '../../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ReportIntake } from '../import/import.service.js';
import type { RowResult } from '../import/judged-rows.queries.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import { REPORT_COLUMNS, fieldsOf, type StoredReport } from '../stored-report.js';
import { BulkLedger, type BulkResult } from './bulk-result.js';
import { lockSelection, type Selection } from './selection.js';

export interface Correction {
  readonly id: string;
  /** What is left out stays as it was. An empty string clears a field. */
  readonly fields: Partial<RawReport>;
}

interface Action {
  readonly actor: string;
  readonly verb: 'corrected' | 'resent' | 'cancelled' | 'dismissed';
  readonly selection: Selection;
  readonly states: readonly ReportState[];
  readonly note?: string;
}

/** An action that makes a new report of each selected one. */
interface Succession extends Action {
  readonly origin: 'correction' | 'resend' | 'cancellation';
  fields(report: StoredReport): Partial<RawReport>;
}

interface Page {
  readonly tx: Tx;
  readonly reporterId: string;
  readonly reports: readonly StoredReport[];
  readonly ledger: BulkLedger;
}

const IN_REVIEW = ['invalid', 'rejected'] as const;
const SETTLED: readonly ReportState[] = ['replaced', 'dismissed', 'cancelled'];

/** What a person decides about reports. Each call is one transaction and one audit entry. */
@Injectable()
export class ReportReview {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly intake: ReportIntake,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** What a correction starts from; undefined if there is no such report, or it is erased. */
  async fieldsOf(id: string): Promise<Partial<RawReport> | undefined> {
    const sql = `SELECT ${REPORT_COLUMNS} FROM ${REPORTS_WITH_DATA} WHERE r.id = $1`;
    const report = isRowId(id) ? await row<StoredReport>(this.database.manager, sql, [id]) : undefined;
    return report && !report.erased ? fieldsOf(report) : undefined;
  }

  /** Replaces each report by a new one. A correction that fails a check is refused, and the old report stays. */
  correct(actor: string, corrections: readonly Correction[]): Promise<BulkResult> {
    const changes = new Map(corrections.map(({ id, fields }) => [id, fields]));
    return this.succeed({
      actor,
      verb: 'corrected',
      origin: 'correction',
      selection: { ids: [...changes.keys()] },
      states: [...IN_REVIEW, 'ready'],
      fields: (report) => ({ ...fieldsOf(report), ...changes.get(report.id) }),
    });
  }

  /** Replaces each report by one with the same data, a new MeldUUID and today's timestamp. */
  resend(actor: string, selection: Selection): Promise<BulkResult> {
    return this.succeed({
      actor,
      verb: 'resent',
      origin: 'resend',
      selection,
      states: IN_REVIEW,
      fields: fieldsOf,
    });
  }

  /** Raises a Storno for each report. The report counts as cancelled once the BZSt has accepted that. */
  cancel(actor: string, selection: Selection, reason: string): Promise<BulkResult> {
    return this.succeed({
      actor,
      verb: 'cancelled',
      origin: 'cancellation',
      selection,
      states: ['accepted'],
      note: reason,
      fields: ({ meldUuid, kdOrdBegriff }) => ({ refUuid: meldUuid, kdOrdBegriff: kdOrdBegriff ?? '' }),
    });
  }

  /** A report that is ready is dismissed only if it is named by id, or the selection asks for that state. */
  dismiss(actor: string, selection: Selection, reason: string): Promise<BulkResult> {
    const states = selection.ids || selection.state ? ([...IN_REVIEW, 'ready'] as const) : IN_REVIEW;
    return this.act(
      { actor, verb: 'dismissed', selection, states, note: reason },
      async ({ tx, reports, ledger }) => {
        const ids = reports.map(({ id }) => id);
        await execute(
          tx,
          `WITH noted AS (UPDATE report_data SET note = $4 WHERE report_id = ANY($1))
         UPDATE reports SET state = 'dismissed', settled_at = $2, settled_by = $3 WHERE id = ANY($1)`,
          [ids, this.clock.now(), actor, storable(reason.trim())],
        );
        for (const id of ids) ledger.done(id);
      },
    );
  }

  private act(action: Action, step: (page: Page) => Promise<void>): Promise<BulkResult> {
    return this.database.transaction(async (tx) => {
      const ledger = new BulkLedger();
      const missing = new Set(action.selection.ids);
      for await (const page of lockSelection(tx, action.selection, action.states)) {
        const reports = page.reports.filter((report) => {
          missing.delete(report.id);
          const refusal = this.obstacle(report, action);
          if (refusal) ledger.refuse(report.id, refusal);
          return !refusal;
        });
        if (reports.length > 0) await step({ tx, reporterId: page.reporterId, reports, ledger });
      }
      for (const id of missing)
        ledger.refuse(id, { refusal: 'not-found', message: 'there is no such report' });
      if (ledger.result.done > 0) await this.record(tx, action, ledger);
      return ledger.result;
    });
  }

  private obstacle({ state, erased, reporterId, kind, fault }: StoredReport, action: Action): Refusal | null {
    const { states, verb, note } = action;
    const wrong = (message: string): Refusal => ({ refusal: 'wrong-state', message });
    if (note?.trim() === '') return { refusal: 'input-refused', message: 'a reason is needed' };
    if (SETTLED.includes(state))
      return { refusal: 'already-settled', message: `the report is ${state} already` };
    if (!states.includes(state)) return wrong(`a report that is ${state} cannot be ${verb}`);
    if (verb === 'dismissed') return null;
    if (!this.settings.reporters.some(({ id }) => id === reporterId))
      return wrong(`the reporter ${reporterId} is no longer in the settings`);
    if (verb === 'cancelled') return kind === 'storno' ? wrong('a Storno cannot be cancelled') : null;
    if (verb === 'resent' && fault === 'unreadable-row')
      return wrong('its values may have slipped into other columns, so it needs a correction');
    return erased ? wrong("the report's data has been erased") : null;
  }

  private succeed(action: Succession): Promise<BulkResult> {
    return this.act(action, async (page) => {
      const { tx, reports, ledger } = page;
      const results = await this.admitSuccessors(page, action);
      const pairs: [id: string, successorId: string][] = [];
      reports.forEach(({ id }, index) => {
        const verdict = successorOrRefusal(id, results[index], action);
        if (typeof verdict !== 'string') return ledger.refuse(id, verdict);
        ledger.done(id, verdict);
        pairs.push([id, verdict]);
      });
      if (action.origin === 'cancellation') return;
      await execute(
        tx,
        `UPDATE reports r SET state = 'replaced', successor_id = given.successor_id, settled_at = $3, settled_by = $4
         FROM unnest($1::bigint[], $2::bigint[]) AS given (id, successor_id) WHERE r.id = given.id`,
        [
          pairs.map(([id]) => id),
          pairs.map(([, successorId]) => successorId),
          this.clock.now(),
          action.actor,
        ],
      );
    });
  }

  /** The new reports pass all the checks of an import, and only the good ones are stored. */
  private async admitSuccessors(
    { tx, reporterId, reports, ledger }: Page,
    action: Succession,
  ): Promise<RowResult[]> {
    const { importId, results } = await this.intake.importSuccessors(tx, {
      actor: action.actor,
      reporterId,
      origin: action.origin,
      cancelReason: action.note,
      reports: reports.map((report) => ({ predecessorId: report.id, fields: action.fields(report) })),
    });
    if (importId) ledger.importIds.push(importId);
    return results;
  }

  private record(tx: Tx, { actor, verb, selection }: Action, ledger: BulkLedger): Promise<void> {
    const { done, refusedCount } = ledger.result;
    const [only = ''] = ledger.doneIds;
    return this.audit.record(tx, {
      actor,
      action: `reports.${verb}`,
      subject: done === 1 ? { type: 'report', id: only } : undefined,
      details: {
        count: done,
        refused: refusedCount,
        reports: ledger.doneIds,
        imports: ledger.importIds,
        filter: selection.ids ? undefined : { ...selection, ids: undefined },
      },
    });
  }
}

/** A correction that equals the person's current report needs no sending: that report is its successor. */
function successorOrRefusal(
  id: string,
  result: RowResult | undefined,
  { origin }: Succession,
): string | Refusal {
  if (result?.outcome === 'ready' && result.id) return result.id;
  if (result?.outcome !== 'unchanged' || result.problems.length > 0) {
    const problems = result?.problems.map((found) => ({ ...found, line: null })) ?? [];
    const message = problems.map((found) => found.message).join('; ');
    const cancelled = problems.some(({ code }) => code === 'storno-already-cancelled');
    return {
      refusal: cancelled && origin === 'cancellation' ? 'already-settled' : 'input-refused',
      message,
      problems,
    };
  }
  if (origin === 'cancellation')
    return { refusal: 'already-settled', message: 'its Storno is on its way already' };
  return result.id && result.id !== id
    ? result.id
    : { refusal: 'input-refused', message: 'nothing was changed' };
}
