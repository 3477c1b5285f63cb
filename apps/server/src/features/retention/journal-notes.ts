// The journal's notes on a request hold the reports that reviewers replaced. Such a report may be about someone who is
// not in the request, as after a corrected IdNr, so its erasure cannot wait for the request's.
import { InputError, bufferSource, readAll, type Source } from 'ibanwerk/files';
import { z } from 'zod';
import { lockUntilCommit, rows, type Tx } from '../../platform/database/sql.js';
import type { Journal } from '../../platform/journal/journal.js';
import { decisionsSchema } from '../reports/index.js';

const notesSchema = z.looseObject({ decisions: decisionsSchema });

const ERASED_REPORTS = `
  SELECT uuid FROM reports r WHERE uuid = ANY($1) AND NOT EXISTS (SELECT FROM report_data WHERE report_id = r.id)`;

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

/** Takes the data of erased reports out of the notes. Their MeldUUIDs stay, so that a restored database does not send them. */
export async function eraseFromNotes(tx: Tx, journal: Journal): Promise<void> {
  await lockUntilCommit(tx, 'journal');
  for (const file of await journal.list()) {
    if (file.kind !== 'notes' || file.isDraft) continue;
    const notes = await read(journal.source(file));
    const withData = notes.decisions.replaced.filter(({ fingerprint }) => fingerprint !== '');
    if (withData.length === 0) continue;
    const found = await rows<{ uuid: string }>(tx, ERASED_REPORTS, [withData.map(({ uuid }) => uuid)]);
    if (found.length === 0) continue;
    const erased = new Set(found.map(({ uuid }) => uuid));
    for (const report of withData) if (erased.has(report.uuid)) Object.assign(report, NO_PERSONAL_DATA);
    await journal.write(file, bufferSource('notes', Buffer.from(JSON.stringify(notes))));
  }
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
