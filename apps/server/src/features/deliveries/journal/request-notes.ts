import { InputError, readAll, type Source } from 'ibanwerk/files';
import { z } from 'zod';
import type { Tx } from '../../../platform/database/sql.js';
import { decisionsIn, decisionsSchema } from '../../reports/index.js';
import type { Delivery } from '../deliveries.repository.js';

/** What the journal keeps beside a request, since the XML does not say it. Later releases must read this form. */
const notesSchema = z.object({
  reporterId: z.string(),
  builtAt: z.coerce.date(),
  releasedBy: z.string().nullable(),
  decisions: decisionsSchema,
});

export type RequestNotes = z.infer<typeof notesSchema>;

export async function notesOf(
  tx: Tx,
  { id, reporterId, builtAt, releasedBy }: Delivery,
): Promise<RequestNotes> {
  return { reporterId, builtAt, releasedBy, decisions: await decisionsIn(tx, id) };
}

export async function readNotes(source: Source): Promise<RequestNotes> {
  const text = (await readAll(source)).toString();
  try {
    return notesSchema.parse(JSON.parse(text));
  } catch {
    const cause = 'these notes on a request are damaged; without this file, the request alone is adopted';
    throw new InputError(source.name, 'damaged', cause);
  }
}
