// The journal's notes on a request hold the reports that reviewers replaced. Such a report may be about someone who is
// not in the request, as after a corrected IdNr, so its erasure cannot wait for the request's. Nor can that of a
// reviewer's reason, which may name anyone.
import { InputError, bufferSource, readAll, type Source } from 'ibanwerk/files';
import { z } from 'zod';
import { lockUntilCommit, rows, type Tx } from '../../platform/database/sql.js';
import type { Journal } from '../../platform/journal/journal.js';
import { decisionsSchema } from '../reports/index.js';
import { ERASED_REASON } from './reviewer-notes.js';

const notesSchema = z.looseObject({ decisions: decisionsSchema });

const ERASED_REPORTS = `
  SELECT uuid FROM reports r WHERE uuid = ANY($1) AND NOT EXISTS (SELECT FROM report_data WHERE report_id = r.id)`;

const ERASED_REASONS = `${ERASED_REPORTS}
  UNION SELECT uuid FROM reports JOIN report_data ON report_id = id
  WHERE uuid = ANY($1) AND '${ERASED_REASON}' IN (step_reason, cancel_reason)`;

const NO_PERSONAL_DATA = {
  fingerprint: '',
  idNr: null,
  birthDate: null,
  lastName: null,
  firstName: null,
  iban: null,
  bic: null,
  reason: null,
  kdOrdBegriff: null,
  stepReason: null,
};

/** Takes erased data and reasons out of the notes. The MeldUUIDs stay, so that a restored database does not send the reports. */
export async function eraseFromNotes(tx: Tx, journal: Journal): Promise<void> {
  await lockUntilCommit(tx, 'journal');
  for (const file of await journal.list()) {
    if (file.kind !== 'notes' || file.isDraft) continue;
    const notes = await read(journal.source(file));
    const { made, replaced } = notes.decisions;
    const withData = replaced.filter(({ fingerprint }) => fingerprint !== '');
    const withReason = [...made, ...replaced].filter(
      ({ stepReason }) => stepReason && stepReason !== ERASED_REASON,
    );
    const [reports, reasons] = [
      await foundBy(tx, ERASED_REPORTS, withData),
      await foundBy(tx, ERASED_REASONS, withReason),
    ];
    if (reports.length + reasons.length === 0) continue;
    for (const report of reasons) report.stepReason = ERASED_REASON;
    for (const report of reports) Object.assign(report, NO_PERSONAL_DATA);
    await journal.write(file, bufferSource('notes', Buffer.from(JSON.stringify(notes))));
  }
}

/** Those of the reports whose MeldUUID the query gives back. */
async function foundBy<Noted extends { uuid: string }>(
  tx: Tx,
  sql: string,
  reports: Noted[],
): Promise<Noted[]> {
  if (reports.length === 0) return [];
  const found = await rows<{ uuid: string }>(tx, sql, [reports.map(({ uuid }) => uuid)]);
  const uuids = new Set(found.map(({ uuid }) => uuid));
  return reports.filter(({ uuid }) => uuids.has(uuid));
}

async function read(source: Source): Promise<z.infer<typeof notesSchema>> {
  const text = (await readAll(source)).toString();
  try {
    return notesSchema.parse(JSON.parse(text));
  } catch {
    const cause = 'this file of the journal is damaged, so nothing can be erased from it; delete it';
    throw new InputError(source.name, 'damaged', cause);
  }
}
