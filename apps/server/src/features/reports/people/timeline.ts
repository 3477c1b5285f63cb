import type { z } from 'zod';
import type { personEvent } from '../../../contract/index.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { explainCheck, explainReturnCode } from '../explanations.js';
import type { DetailRow } from '../report-rows.js';
import { SETTLED, isIn } from '../report.rules.js';

type Event = z.input<typeof personEvent>;

const DELIVERY_EVENTS = `
  SELECT step.at, step.type, step.actor, member.report_id AS "reportId", d.id AS "deliveryId", step.note,
    NULL AS explanation
  FROM (SELECT id AS report_id, delivery_id FROM reports WHERE id = ANY($1)
        UNION SELECT report_id, delivery_id FROM former_deliveries WHERE report_id = ANY($1)) member
  JOIN deliveries d ON d.id = member.delivery_id,
  LATERAL (VALUES (1, built_at, 'batched', NULL, NULL), (2, released_at, 'released', released_by, NULL),
    (3, sent_at, 'sent', NULL, NULL), (4, closed_at, nullif(d.state, 'answered'), closed_by, d.note)
  ) step (number, at, type, actor, note)
  WHERE step.at IS NOT NULL AND step.type IS NOT NULL ORDER BY d.id, step.number`;

const ODD_ANSWERS = `
  SELECT fetched_at AS at, report_id AS "reportId", delivery_id AS "deliveryId", return_code AS code, remark AS note
  FROM answer_remarks JOIN downloads ON downloads.id = download_id WHERE report_id = ANY($1) ORDER BY answer_remarks.id`;

export async function timeline(tx: Tx, newestFirst: readonly DetailRow[]): Promise<Event[]> {
  const ids = newestFirst.map(({ id }) => id);
  const travel = await rows<Event>(tx, DELIVERY_EVENTS, [ids]);
  const odd = await rows<Event & { code: string }>(tx, ODD_ANSWERS, [ids]);
  const others = [
    ...travel,
    ...odd.map((answer): Event => ({
      ...answer,
      type: 'odd-answer',
      actor: null,
      explanation: explainReturnCode(answer.code),
    })),
  ];
  // The sort is stable, so steps of the same moment keep the order of a report's life. Only a cancellation
  // comes from a later report: it follows the answer to its Storno.
  return newestFirst
    .toReversed()
    .flatMap((report) =>
      lifeOf(
        report,
        others.filter(({ reportId }) => reportId === report.id),
      ),
    )
    .sort(
      (a, b) =>
        a.at.getTime() - b.at.getTime() || Number(a.type === 'cancelled') - Number(b.type === 'cancelled'),
    )
    .reverse();
}

function lifeOf(report: DetailRow, between: readonly Event[]): Event[] {
  const {
    id: reportId,
    deliveryId,
    fault,
    state,
    returnCode,
    answeredAt,
    settledAt,
    settledBy,
    note,
  } = report;
  const plain = { reportId, deliveryId: null, actor: null, explanation: null, note: null };
  const explanation = fault ? explainCheck(fault) : null;
  const events: Event[] = [
    {
      ...plain,
      at: report.importedAt,
      type: report.origin,
      actor: report.importedBy,
      explanation,
      note: report.cancelReason,
    },
    ...between,
  ];
  if (answeredAt && returnCode) {
    events.push({
      ...plain,
      at: answeredAt,
      type: 'answered',
      deliveryId,
      explanation: explainReturnCode(returnCode),
    });
  }
  if (settledAt && isIn(SETTLED, state)) {
    events.push({ ...plain, at: settledAt, type: state, actor: settledBy, note });
  }
  return events;
}
