import { adultsBornBy, fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { IN_DELIVERY, REPORTS_WITH_DATA, stillIn, type ReportWithProblem } from '../../reports/index.js';

const ADULTS = `
  SELECT r.id FROM ${REPORTS_WITH_DATA}
  WHERE r.delivery_id = $1 AND ${stillIn(...IN_DELIVERY)} AND r.kind <> 'storno'
    AND d.birth_date <> '0000-00-00' AND d.birth_date COLLATE "C" <= $2`;

/** The reports in a Familienkasse's delivery whose person is 18 at this time. The BZSt would answer them with 05. */
export async function findAdults(tx: Tx, deliveryId: string, time: Date): Promise<ReportWithProblem[]> {
  const problem = reportProblem('adult-by-familienkasse', {
    field: fieldLabel('birthDate'),
    detail: 'the person has turned 18 since the import, and a Familienkasse reports minors only',
  });
  const adults = await rows<{ id: string }>(tx, ADULTS, [deliveryId, adultsBornBy(time)]);
  return adults.map(({ id }) => ({ id, problem }));
}
