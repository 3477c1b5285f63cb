// What the export of reports says beyond the list: when a report went out, and who settled it and why.
import type { Page } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { actorCell, type Column } from '../../platform/http/columns.js';
import { mapPage } from '../../platform/http/paging.js';
import { maskWithin } from '../../platform/masks.js';
import { REPORTS_WITH_DATA } from './planner-hints.js';
import type { ReportView } from './report-rows.js';

interface Outcome {
  readonly sentAt: Date | null;
  readonly settledAt: Date | null;
  readonly settledBy: string | null;
  /** Why it was dismissed, corrected, resent or cancelled. */
  readonly settledBecause: string | null;
  /** Why a person made it. */
  readonly madeBecause: string | null;
}

type Exported = ReportView & { readonly outcome?: Outcome };

export const OUTCOME_EXPORT: Column<Exported>[] = [
  ['Gesendet', 'Sent', ({ outcome }) => outcome?.sentAt],
  ['Erledigt', 'Settled', ({ outcome }) => outcome?.settledAt],
  ['Erledigt von', 'Settled by', ({ outcome }) => actorCell(outcome?.settledBy ?? null)],
  ['Begründung', 'Reason', ({ outcome }) => maskWithin(outcome?.settledBecause ?? '')],
  ['Nachfolger', 'Successor', (report) => report.successorId],
  [
    'Von Hand angelegt, weil',
    'Made by hand because',
    ({ outcome }) => maskWithin(outcome?.madeBecause ?? ''),
  ],
];

/** The reason of a correction or a Storno is kept with the report that it made. If it made none, the reason is the note. */
const OUTCOMES = `
  SELECT r.id, (SELECT sent_at FROM deliveries WHERE id = r.delivery_id) AS "sentAt",
    r.settled_at AS "settledAt", r.settled_by AS "settledBy",
    coalesce(d.note, (SELECT coalesce(step_reason, cancel_reason) FROM report_data WHERE report_id = r.successor_id)) AS "settledBecause",
    coalesce(d.step_reason, d.cancel_reason) AS "madeBecause"
  FROM ${REPORTS_WITH_DATA} WHERE r.id = ANY($1)`;

export async function withOutcomes(tx: Tx, page: Page<ReportView>): Promise<Page<Exported>> {
  const found = await rows<Outcome & { id: string }>(tx, OUTCOMES, [page.items.map(({ id }) => id)]);
  const outcomes = new Map(found.map((outcome) => [outcome.id, outcome]));
  return mapPage(page, (report) => ({ ...report, outcome: outcomes.get(report.id) }));
}
