import { MOST_DAYS_TO_DELIVER, checkTimestamp, fieldLabel, reportProblem, type Report } from 'ibanwerk/kowa';
import { DAY_MS } from '../../../platform/clock.js';
import { execute, rows, type Tx } from '../../../platform/database/sql.js';
import type { Settings } from '../../../settings/settings.js';
import {
  IN_DELIVERY,
  findCancelledAccounts,
  inStateById,
  stillIn,
  type ReportWithProblem,
} from '../../reports/index.js';
import type { Delivery } from '../deliveries.repository.js';
import { findAdults } from './come-of-age.js';

/** A timestamp must still be good when the upload is through. This also allows for clocks that differ a little. */
const UPLOAD_TIME = 5 * 60_000;

/**
 * The highest id of a report that has gone out. A person's newer report has a higher id than their older one, so only
 * reports below this id can have been overtaken. While deliveries go out in order, there are none.
 */
const LAST_OUT = `greatest(
  (SELECT id FROM reports WHERE ${inStateById('sent', 'DESC')} LIMIT 1),
  (SELECT id FROM reports WHERE ${inStateById('accepted', 'DESC')} LIMIT 1),
  0)`;

const DOUBTFUL = `
  SELECT r.id, r.kind, r.created_at AS "createdAt" FROM reports r
  WHERE r.delivery_id = $1 AND ${stillIn(...IN_DELIVERY)} AND (
    r.created_at NOT BETWEEN $2 AND $3
    OR r.kind <> 'storno' AND r.id < ${LAST_OUT} AND (
      SELECT true FROM report_data mine
        JOIN report_data theirs ON theirs.id_nr = mine.id_nr AND theirs.report_id <> mine.report_id
      WHERE mine.report_id = r.id AND (
        SELECT newer.created_at > r.created_at AND newer.kind <> 'storno' AND newer.state IN ('sent', 'accepted')
          AND newer.delivery_id <> $1
        FROM reports newer WHERE newer.id = theirs.report_id)
      LIMIT 1))`;

/**
 * The reports of a delivery that have gone stale since their import: too old, overtaken, about a child who is 18 now,
 * or with an account that has been cancelled. Each is given once, with the first of these causes.
 */
export async function findStaleReports(
  tx: Tx,
  { id: deliveryId, reporterId }: Delivery,
  now: Date,
  reporters: Settings['reporters'],
): Promise<ReportWithProblem[]> {
  const arrival = new Date(now.getTime() + UPLOAD_TIME);
  const oldest = new Date(arrival.getTime() - MOST_DAYS_TO_DELIVER * DAY_MS);
  await execute(tx, 'SET LOCAL jit = off');
  type Doubtful = Pick<Report, 'kind' | 'createdAt'> & { id: string };
  const stale = (await rows<Doubtful>(tx, DOUBTFUL, [deliveryId, oldest, arrival])).map((report) => ({
    id: report.id,
    problem: checkTimestamp(report, arrival) ?? reportProblem('newer-report', { field: fieldLabel('idNr') }),
  }));
  const isFamilienkasse = reporters.find(({ id }) => id === reporterId)?.kind === 'familienkasse';
  const adults = isFamilienkasse ? await findAdults(tx, deliveryId, arrival) : [];
  const byId = new Map<string, ReportWithProblem>();
  for (const report of [...stale, ...adults, ...(await findCancelledAccounts(tx, deliveryId))])
    if (!byId.has(report.id)) byId.set(report.id, report);
  return [...byId.values()];
}
