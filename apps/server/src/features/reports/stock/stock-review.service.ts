import { Injectable } from '@nestjs/common';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import type { Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import { RefusalError, type Refusal } from '../../../platform/refusal.js';
import { ReportArrivals, type Arrival } from '../import/arrivals.service.js';
import { settleDropouts, updateDropoutFinding } from '../import/dropouts.repository.js';
import type { ImportSummary } from '../import/import-summary.js';
import { ReportIntake, type FileOptions } from '../import/import.service.js';
import { lockReporter } from '../import/imports.repository.js';
import type { RowResult } from '../import/judged-rows.queries.js';
import { BulkLedger, type BulkResult } from '../review/bulk-result.js';
import { updateReviewFindings } from '../review-findings.js';
import { readDropouts, reportersOf, type Dropout, type DropoutSelection } from './dropouts.queries.js';

/** A whole stock that waits for a reviewer, because it is empty or has shrunk sharply. */
export interface HeldStock {
  readonly id: string;
  readonly reporterId: string;
  readonly fileName: string;
  readonly receivedAt: Date;
  readonly rows: number;
  readonly droppedOut: number;
}

/** Deals with one Melder's entries, notes each in the ledger, and gives the ids of those that are settled. */
type Step = (tx: Tx, reporterId: string, page: readonly Dropout[], ledger: BulkLedger) => Promise<string[]>;

const PAGE_ROWS = 5000;

const NOT_LISTED: Refusal = {
  refusal: 'already-settled',
  message: 'its person is not on the list of those who dropped out',
  de: 'Die Person steht nicht mehr auf der Liste der fehlenden Personen.',
};

/** What a reviewer decides about whole stocks, and about the people who have dropped out of them. */
@Injectable()
export class StockReview {
  constructor(
    private readonly database: Database,
    private readonly intake: ReportIntake,
    private readonly arrivals: ReportArrivals,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async heldStocks(): Promise<HeldStock[]> {
    const held = await this.arrivals.held(this.database.manager);
    return held.map(({ id, reporterId, file, receivedAt, heldRows, heldMissing }) => {
      return {
        id,
        reporterId,
        fileName: file.name,
        receivedAt,
        rows: heldRows ?? 0,
        droppedOut: heldMissing ?? 0,
      };
    });
  }

  /** Imports a held stock as it is. */
  accept(actor: string, id: string, onProgress?: FileOptions['onProgress']): Promise<ImportSummary> {
    return this.database.transaction(async (tx) => {
      const arrival = await this.lockHeld(tx, id);
      await this.audit.record(tx, { actor, action: 'stock.accepted', subject: { type: 'arrival', id } });
      return this.intake.importArrival(tx, actor, arrival, {
        stock: true,
        choice: arrival.heldChoice ?? undefined,
        onProgress,
      });
    });
  }

  discard(actor: string, id: string): Promise<void> {
    return this.database.transaction(async (tx) =>
      this.arrivals.discard(
        tx,
        actor,
        await this.lockHeld(tx, id),
        'the full export was held, and a reviewer has discarded it',
      ),
    );
  }

  dropouts(selection: DropoutSelection, limit: number): Promise<Dropout[]> {
    return readDropouts(this.database.manager, selection, { after: '0', limit });
  }

  /** Makes a Leermeldung AUFHE for each selected person. It passes all checks, so a bank's or an adult's is refused. */
  makeLeermeldungen(actor: string, selection: DropoutSelection): Promise<BulkResult> {
    return this.settle(actor, 'dropouts.revoked', selection, async (tx, reporterId, page, ledger) => {
      const reports = page.map(({ reportId, idNr, birthDate, lastName, firstName, kdOrdBegriff }) => ({
        predecessorId: reportId,
        fields: {
          idNr,
          birthDate,
          lastName,
          firstName: firstName ?? '',
          kdOrdBegriff: kdOrdBegriff ?? '',
          reason: 'AUFHE',
        },
      }));
      const { importId, results } = await this.intake.importSuccessors(tx, {
        actor,
        reporterId,
        kind: 'dropout',
        reports,
      });
      if (importId) ledger.importIds.push(importId);
      return page.flatMap(({ reportId }, place) => {
        const result = results[place];
        if (result?.id) ledger.done(reportId, result.id);
        else ledger.refuse(reportId, refusalOf(result));
        return result?.id ? [reportId] : [];
      });
    });
  }

  /** Takes people off the list. Their reports stay in force at the BZSt. */
  dismiss(actor: string, selection: DropoutSelection): Promise<BulkResult> {
    return this.settle(actor, 'dropouts.dismissed', selection, (_tx, _reporterId, page, ledger) => {
      for (const { reportId } of page) ledger.done(reportId);
      return Promise.resolve(page.map(({ reportId }) => reportId));
    });
  }

  private settle(
    actor: string,
    action: 'dropouts.revoked' | 'dropouts.dismissed',
    selection: DropoutSelection,
    step: Step,
  ): Promise<BulkResult> {
    return this.database.transaction(async (tx) => {
      const ledger = new BulkLedger();
      const unlisted = new Set(selection.ids);
      for (const reporterId of await reportersOf(tx, selection)) {
        await lockReporter(tx, reporterId);
        for (let after: string | undefined = '0'; after;) {
          const page = await readDropouts(tx, { ...selection, reporterId }, { after, limit: PAGE_ROWS });
          for (const { reportId } of page) unlisted.delete(reportId);
          if (page.length > 0) ledger.reporterIds.add(reporterId);
          if (page.length > 0)
            await settleDropouts(tx, await step(tx, reporterId, page, ledger), actor, this.clock.now());
          after = page.at(-1)?.reportId;
        }
        await updateDropoutFinding(tx, this.findings, reporterId);
      }
      for (const id of unlisted) ledger.refuse(id, NOT_LISTED);
      const { done: count, refusedCount: refused } = ledger.result;
      if (count === 0) return ledger.result;
      await this.audit.record(tx, {
        actor,
        action,
        details: {
          count,
          refused,
          reports: ledger.doneIds,
          imports: ledger.importIds,
          reporters: [...ledger.reporterIds],
        },
      });
      await updateReviewFindings(tx, this.findings);
      return ledger.result;
    });
  }

  /** The Melder's lock keeps a second reviewer and a later stock away. */
  private async lockHeld(tx: Tx, id: string): Promise<Arrival> {
    const find = async (): Promise<Arrival> => {
      const arrival = (await this.arrivals.held(tx)).find((held) => held.id === id);
      if (arrival) return arrival;
      throw new RefusalError('already-settled', {
        detail: `no full export with the number ${id} is waiting`,
        de: `Gesamtbestand ${id} wartet nicht mehr auf eine Entscheidung.`,
      });
    };
    await lockReporter(tx, (await find()).reporterId);
    return find();
  }
}

function refusalOf(result: RowResult | undefined): Refusal {
  const problems = result?.problems.map((found) => ({ ...found, line: null })) ?? [];
  return {
    refusal: 'input-refused',
    message: problems.map(({ message }) => message).join('; '),
    de: 'Die Angaben haben die Prüfungen nicht bestanden.',
    problems,
  };
}
