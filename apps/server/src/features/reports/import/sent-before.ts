// An import would report everyone in such a file again, under new MeldUUIDs.
import { classifyDownload } from 'ibanwerk/elma';
import { InputError, type Limits, type Source } from 'ibanwerk/files';
import { readUuid, sentCellsOf, type ReportTable } from 'ibanwerk/kowa';
import { row, type Tx } from '../../../platform/database/sql.js';

const ADVICE = '"ibanwerk reports adopt" records reports that were already sent, without sending them again';

const FIRST_UNKNOWN = `
  SELECT line, uuid FROM unnest($1::int[], $2::uuid[], $3::text[]) AS given (line, uuid, id_nr)
  WHERE CASE WHEN uuid IS NULL THEN NOT EXISTS (SELECT FROM report_data d WHERE d.id_nr = given.id_nr OFFSET 0)
    ELSE NOT EXISTS (SELECT FROM reports r WHERE r.uuid = given.uuid OFFSET 0) END
  LIMIT 1`;

async function refuseElmaFile(source: Source, limits: Limits): Promise<void> {
  if ((await classifyDownload(source, limits)).kind === 'unreadable') return;
  throw new InputError(source.name, 'sent-before', `this is an ELMA file, not a table of reports; ${ADVICE}`);
}

/** A source may write our results back into its stock. So only a sending that is unknown here refuses the table. */
async function refuseSentRows(tx: Tx, name: string, table: ReportTable): Promise<void> {
  const cellsOf = sentCellsOf(table);
  if (!cellsOf) return;
  for await (const batch of table.rows()) {
    const sent = batch
      .map((one) => ({ line: one.line, idNr: one.values.idNr, ...cellsOf(one) }))
      .filter(({ uuid, code, idNr }) => readUuid(uuid) ?? (idNr && (uuid || code)));
    const unknown = await row<{ line: number; uuid: string | null }>(tx, FIRST_UNKNOWN, [
      sent.map(({ line }) => line),
      sent.map(({ uuid }) => readUuid(uuid)),
      sent.map(({ idNr }) => idNr),
    ]);
    if (!unknown) continue;
    const cause = `the MeldUUID or AllgRC shows that this row was sent already, but the database does not know it; ${ADVICE}`;
    throw new InputError(name, 'sent-before', cause, { line: unknown.line });
  }
}

/** Opens a table for an import. Throws an InputError that points to `reports adopt` if the file was sent already. */
export async function openUnsent(
  tx: Tx,
  source: Source,
  limits: Limits,
  open: () => Promise<ReportTable>,
): Promise<ReportTable> {
  const table = await open().catch(async (error: unknown) => {
    if (error instanceof InputError) await refuseElmaFile(source, limits);
    throw error;
  });
  await refuseSentRows(tx, source.name, table);
  return table;
}
