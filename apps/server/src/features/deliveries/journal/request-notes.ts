import { InputError, readAll, type Source } from 'ibanwerk/files';
import { z } from 'zod';
import type { Tx } from '../../../platform/database/sql.js';
import { decisionsIn, decisionsSchema } from '../../reports/index.js';
import { authorsOf } from '../contents.queries.js';
import type { Delivery } from '../deliveries.repository.js';

/** What the journal keeps beside a request, since the XML does not say it. Later releases must read this form. */
const notesSchema = z.object({
  reporterId: z.string(),
  builtAt: z.coerce.date(),
  releasedBy: z.string().nullable(),
  /** The rest of what the evidence says about a release. Release 0.1.0 did not note it. */
  release: z
    .object({
      authors: z.array(z.string()),
      releasedAt: z.coerce.date(),
      countersignedBy: z.string().nullable(),
      countersignedAt: z.coerce.date().nullable(),
    })
    .optional(),
  decisions: decisionsSchema,
});

export type RequestNotes = z.infer<typeof notesSchema>;

export async function notesOf(
  tx: Tx,
  { id, reporterId, builtAt, releasedBy, releasedAt, countersignedBy, countersignedAt }: Delivery,
): Promise<RequestNotes> {
  const release = releasedAt
    ? { authors: await authorsOf(tx, id), releasedAt, countersignedBy, countersignedAt }
    : undefined;
  return { reporterId, builtAt, releasedBy, release, decisions: await decisionsIn(tx, id) };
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
