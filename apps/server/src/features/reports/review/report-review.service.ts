import { Inject, Injectable } from '@nestjs/common';
import type { RawReport } from 'ibanwerk/kowa';
import {
  IN_REVIEW,
  type AuditAction,
  type ReportAction,
  type ReportState,
  type StepKind,
} from '../../../contract/index.js';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { row, type Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import { isRowId, type Refusal } from '../../../platform/refusal.js';
import type { Scope } from '../../../platform/scope.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ReportIntake } from '../import/import.service.js';
import type { RowResult } from '../import/judged-rows.queries.js';
import { IS_RESENT_IN_BULK } from '../people/last-word.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import { REPORT_ACTIONS, refusalOf, refusalOfNewIban, type ReportFacts } from '../report.rules.js';
import { dismissReports, noteReason, replaceReports } from '../reports.repository.js';
import { REPORT_COLUMNS, fieldsOf, type StoredReport } from '../stored-report.js';
import { auditEntriesOf } from './audit-entries.js';
import { BulkLedger, type BulkResult } from './bulk-result.js';
import { holdBackCancelledAccounts } from './cancelled-accounts.js';
import { updateReviewFindings } from '../review-findings.js';
import { lockSelection, type Selection } from './selection.js';

export interface Correction {
  readonly id: string;
  /** What is left out stays as it was. An empty string clears a field. */
  readonly fields: Partial<RawReport>;
}

interface Action {
  readonly actor: string;
  readonly name: ReportAction;
  readonly selection: Selection;
  /** The states that a filter picks, if they are fewer than the action allows. */
  readonly states?: readonly ReportState[];
  /** An SQL condition that a filter's reports must also meet. */
  readonly only?: string;
  /** An empty one is refused. */
  readonly reason?: string;
  /** For a step that has a rule and an audit action of its own, in place of those of `name`. */
  readonly special?: {
    readonly auditAction: AuditAction;
    refusalOf(report: StoredReport & ReportFacts): Refusal | null;
  };
}

/** An action that makes a new report of each selected one. */
interface Succession extends Action {
  readonly kind: StepKind;
  fields(report: StoredReport): Partial<RawReport>;
}

interface Page {
  readonly tx: Tx;
  readonly reporterId: string;
  readonly reports: readonly StoredReport[];
  readonly ledger: BulkLedger;
}

const NO_REASON: Refusal = {
  refusal: 'input-refused',
  message: 'a reason is needed',
  de: 'Bitte eine Begründung angeben.',
};

/** What a person decides about reports. Each call is one transaction, with its audit entry. */
@Injectable()
export class ReportReview {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly intake: ReportIntake,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** What a correction starts from; undefined if there is no such report, or it is erased. */
  async fieldsOf(id: string): Promise<Partial<RawReport> | undefined> {
    const sql = `SELECT ${REPORT_COLUMNS} FROM ${REPORTS_WITH_DATA} WHERE r.id = $1`;
    const report = isRowId(id) ? await row<StoredReport>(this.database.manager, sql, [id]) : undefined;
    return report && !report.erased ? fieldsOf(report) : undefined;
  }

  /**
   * Replaces each report by a new one. A correction that fails a check is refused, and the old report stays.
   * One that changes no value is recorded as a resend.
   */
  correct(
    actor: string,
    corrections: readonly Correction[],
    reason?: string,
    scope?: Scope,
  ): Promise<BulkResult> {
    const changes = new Map(corrections.map(({ id, fields }) => [id, fields]));
    return this.succeed({
      actor,
      name: 'correct',
      kind: 'correction',
      reason: this.asDemanded(reason),
      selection: { ids: [...changes.keys()], scope },
      fields: (report) => ({ ...fieldsOf(report), ...changes.get(report.id) }),
    });
  }

  /**
   * Makes of each report one with the same data, a new MeldUUID and today's timestamp. An accepted report stays accepted.
   * A filter picks accepted reports only if it asks for that state, and then each person's current one.
   */
  resend(actor: string, selection: Selection, reason?: string): Promise<BulkResult> {
    return this.succeed({
      ...(selection.state === 'accepted' ? { only: IS_RESENT_IN_BULK } : { states: IN_REVIEW }),
      actor,
      name: 'resend',
      kind: 'resend',
      reason: this.asDemanded(reason),
      selection,
      fields: fieldsOf,
    });
  }

  /**
   * Raises a Storno for each report. The report counts as cancelled once the BZSt has accepted that.
   * The source's ready reports with the same person and account go to review.
   */
  cancel(actor: string, selection: Selection, reason: string): Promise<BulkResult> {
    return this.succeed({
      actor,
      name: 'cancel',
      kind: 'cancellation',
      selection,
      reason,
      fields: ({ meldUuid, kdOrdBegriff }) => ({ refUuid: meldUuid, kdOrdBegriff: kdOrdBegriff ?? '' }),
    });
  }

  /** A report that is ready is dismissed only if it is named by id, or the selection asks for that state. */
  dismiss(actor: string, selection: Selection, reason: string): Promise<BulkResult> {
    const states = selection.ids || selection.state ? undefined : IN_REVIEW;
    return this.act(
      { actor, name: 'dismiss', selection, states, reason },
      async ({ tx, reports, ledger }) => {
        const ids = reports.map(({ id }) => id);
        await dismissReports(tx, ids, { actor, now: this.clock.now(), reason });
        for (const id of ids) ledger.done(id);
      },
    );
  }

  /** Follows each accepted report by a correction with the account's new IBAN. The old report stays accepted. */
  changeAccounts(
    actor: string,
    selection: Pick<Selection, 'ids' | 'scope'>,
    newAccountOf: (id: string) => { iban: string; bic: string | null } | Refusal,
  ): Promise<BulkResult> {
    return this.succeed({
      actor,
      name: 'correct',
      kind: 'new-iban',
      selection,
      special: {
        auditAction: 'reports.new-ibans',
        refusalOf: (report) => {
          const account = newAccountOf(report.id);
          return 'refusal' in account ? account : refusalOfNewIban(report, this.settings.reporters);
        },
      },
      fields: (report) => {
        const [fields, account] = [fieldsOf(report), newAccountOf(report.id)];
        return 'iban' in account
          ? { ...fields, iban: account.iban, bic: fields.bic && (account.bic ?? '') }
          : fields;
      },
    });
  }

  /** Under `reporting.reasonRequired`, a missing reason counts as an empty one. */
  private asDemanded(reason: string | undefined): string | undefined {
    return reason ?? (this.settings.reporting.reasonRequired ? '' : undefined);
  }

  private act(action: Action, step: (page: Page) => Promise<void>): Promise<BulkResult> {
    return this.database.transaction(async (tx) => {
      const ledger = new BulkLedger();
      const missing = new Set(action.selection.ids);
      const states = action.states ?? REPORT_ACTIONS[action.name].states;
      for await (const page of lockSelection(tx, action.selection, states, action.only)) {
        const reports = page.reports.filter((report) => {
          missing.delete(report.id);
          const refusal = this.refusalOf(action, report);
          if (refusal) ledger.refuse(report.id, refusal);
          return !refusal;
        });
        ledger.reporterIds.add(page.reporterId);
        if (reports.length > 0) await step({ tx, reporterId: page.reporterId, reports, ledger });
      }
      for (const id of missing)
        ledger.refuse(id, {
          refusal: 'not-found',
          message: 'there is no such report',
          de: 'Diese Meldung gibt es nicht. Bitte in der Liste suchen.',
        });
      const auditAction = action.special?.auditAction ?? `reports.${REPORT_ACTIONS[action.name].verb}`;
      for (const entry of auditEntriesOf(action, auditAction, ledger)) await this.audit.record(tx, entry);
      await updateReviewFindings(tx, this.findings);
      return ledger.result;
    });
  }

  private refusalOf({ name, reason, special }: Action, report: StoredReport & ReportFacts): Refusal | null {
    if (reason?.trim() === '') return NO_REASON;
    return special ? special.refusalOf(report) : refusalOf(name, report, this.settings.reporters);
  }

  private succeed(action: Succession): Promise<BulkResult> {
    return this.act(action, async (page) => {
      const { tx, reports, ledger } = page;
      const results = await this.admitSuccessors(page, action);
      const pairs: { id: string; successorId: string }[] = [];
      reports.forEach(({ id }, index) => {
        const verdict = successorOrRefusal(id, results[index], action);
        if (typeof verdict !== 'string') return ledger.refuse(id, verdict);
        ledger.done(id, verdict);
        pairs.push({ id, successorId: verdict });
      });
      if (action.kind === 'cancellation')
        return holdBackCancelledAccounts(
          tx,
          pairs.map(({ successorId }) => successorId),
        );
      await replaceReports(tx, pairs, { actor: action.actor, now: this.clock.now() });
      // Where the successor was there already, no new report can carry the reason. An accepted report is not closed.
      const made = new Set(results.filter(({ outcome }) => outcome === 'ready').map(({ id }) => id));
      const closed = new Set(reports.filter(({ state }) => state !== 'accepted').map(({ id }) => id));
      const ids = pairs
        .filter(({ id, successorId }) => closed.has(id) && !made.has(successorId))
        .map(({ id }) => id);
      if (action.reason && ids.length > 0) await noteReason(tx, ids, action.reason);
    });
  }

  /** The new reports pass all the checks of an import, and only the good ones are stored. */
  private async admitSuccessors(
    { tx, reporterId, reports, ledger }: Page,
    action: Succession,
  ): Promise<RowResult[]> {
    const { importId, results, steps } = await this.intake.importSuccessors(tx, {
      actor: action.actor,
      reporterId,
      kind: action.kind,
      reason: action.reason,
      reports: reports.map((report) => ({ predecessorId: report.id, fields: action.fields(report) })),
    });
    if (importId) ledger.importIds.push(importId);
    for (const { kind, predecessorId, changedFields } of steps) {
      for (const field of changedFields ?? []) ledger.fields.add(field);
      if (kind !== action.kind && predecessorId) ledger.unchangedIds.push(predecessorId);
    }
    return results;
  }
}

/** A correction that equals the person's current report needs no sending: that report is its successor. */
function successorOrRefusal(
  id: string,
  result: RowResult | undefined,
  { kind }: Succession,
): string | Refusal {
  if (result?.outcome === 'ready' && result.id) return result.id;
  if (result?.outcome !== 'unchanged' || result.problems.length > 0) {
    const problems = result?.problems.map((found) => ({ ...found, line: null })) ?? [];
    const message = problems.map((found) => found.message).join('; ');
    const cancelled = problems.some(({ code }) => code === 'storno-already-cancelled');
    return {
      refusal: cancelled && kind === 'cancellation' ? 'already-settled' : 'input-refused',
      message,
      de: 'Die Angaben haben die Prüfungen nicht bestanden.',
      problems,
    };
  }
  return result.id && result.id !== id
    ? result.id
    : {
        refusal: 'input-refused',
        message: 'nothing was changed',
        de: 'Es wurde nichts geändert. Bitte einen Wert ändern oder die Meldung erneut senden.',
      };
}
