import type { Tx } from '../../../platform/database/sql.js';
import type { Reply } from '../../../platform/http/endpoint.js';
import { found } from '../../../platform/refusal.js';
import { covers, type Scope } from '../../../platform/scope.js';
import { readNotes } from '../../cases/index.js';
import { readDetails, unmasked, type DetailRow } from '../report-rows.js';
import type { Reporters } from '../report.rules.js';
import { accountInForce } from './account-in-force.js';
import { reportsOfPerson } from './person-reports.queries.js';
import { timeline } from './timeline.js';

/** All that is stored about the person of a report, by the Melder of the scope. */
export async function personOf(
  tx: Tx,
  reportId: string,
  reporters: Reporters,
  scope: Scope,
): Promise<Omit<Reply<'getPerson'>, 'asOf'>> {
  const { idNr, own, ofOthers } = await reportsOfPerson(tx, reportId);
  const visible = (await readDetails(tx, [...own, ...ofOthers])).filter((row) =>
    covers(scope, row.reporterId),
  );
  const stored = visible.filter(({ id }) => own.includes(id));
  const reports = stored.map((row) => unmasked(withoutOthersValues(row, own), reporters));
  const underIdNr = reports.filter((report) => report.idNr === idNr);
  const { lastName, firstName, birthDate } = found(
    underIdNr.find(({ state }) => state === 'accepted') ?? underIdNr[0],
  );
  return {
    idNr,
    lastName,
    firstName,
    birthDate,
    holding: accountInForce(underIdNr),
    reports,
    reportsOfOthers: visible.filter(({ id }) => ofOthers.includes(id)).map(({ id }) => id),
    timeline: await timeline(tx, stored),
    notes: await readNotes(
      tx,
      'report',
      stored.map(({ id }) => id),
    ),
  };
}

/** Where a correction has put one person in the place of another, its old values are not this person's data. */
function withoutOthersValues(row: DetailRow, own: readonly string[]): DetailRow {
  const { step } = row;
  if (!step?.predecessorId || !step.changes || own.includes(step.predecessorId)) return row;
  return { ...row, step: { ...step, changes: step.changes.length > 0 ? null : [] } };
}
