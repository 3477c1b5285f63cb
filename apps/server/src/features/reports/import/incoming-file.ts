import type { TableRow, TwoStepReading } from 'ibanwerk/kowa';
import { execute, rows, type Tx } from '../../../platform/database/sql.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import type { EarlyReports } from './early-reports.js';
import { fingerprintOf } from './fingerprint.js';
import { analyzeAfterStoring } from './imports.repository.js';
import { addRows, createIncoming, type IncomingRows, type StagedRow } from './incoming-rows.js';
import { NEW_PERSON, UNCHANGED, findShortcuts } from './shortcuts.queries.js';

export interface FileStaging {
  readonly reporterId: string;
  /** Whether the table `named_people` gets the IdNr of every row. */
  readonly notesPeople: boolean;
  /** Takes the rows that need no rule. Without it, they are staged like the others. */
  readonly early?: EarlyReports;
  readonly onRows: (count: number) => Promise<void>;
}

/**
 * Enough to outweigh the cost of a statement. With many more, V8 takes the rows for long-lived objects, which are far
 * costlier to collect.
 */
const ROWS_PER_STATEMENT = 250;

const CANCELLED_PEOPLE = `
  SELECT DISTINCT d.id_nr AS "idNr" FROM ${REPORTS_WITH_DATA}
  WHERE r.uuid = ANY(ARRAY(SELECT ref_uuid FROM incoming WHERE ref_uuid IS NOT NULL)) AND d.id_nr IS NOT NULL`;

const DROP_FIRST_READINGS = `
  DELETE FROM incoming WHERE NOT is_reread AND n IN (SELECT n FROM incoming WHERE is_reread)`;

type KeyedRow = StagedRow & { readonly idNr: string };

/** Even a row that cannot be split with certainty shows that its person is still in the stock. */
function keyed(row: TableRow): KeyedRow {
  const idNr =
    row.values.idNr ?? (row.kind !== 'storno' && /^\d{11}$/.test(row.raw.idNr) ? row.raw.idNr : '-');
  return { row, n: row.line, idNr, fingerprint: fingerprintOf(row), needsDecision: true, isReread: false };
}

async function* inLookups(batches: AsyncIterable<readonly TableRow[]>): AsyncGenerator<KeyedRow[]> {
  let gathered: KeyedRow[] = [];
  for await (const batch of batches) {
    for (const row of batch) gathered.push(keyed(row));
    if (gathered.length < ROWS_PER_STATEMENT) continue;
    yield gathered;
    gathered = [];
  }
  if (gathered.length > 0) yield gathered;
}

function afterShortcuts(batch: readonly KeyedRow[], shortcuts: string): StagedRow[] {
  const left: StagedRow[] = [];
  batch.forEach((staged, place) => {
    if (shortcuts[place] === UNCHANGED) return;
    const isReady =
      shortcuts[place] === NEW_PERSON && staged.row.report !== null && staged.row.kind !== 'storno';
    left.push(isReady ? { ...staged, needsDecision: false } : staged);
  });
  return left;
}

const isPlain = ({ needsDecision, row }: StagedRow): boolean => !needsDecision && row.problems.length === 0;

/** PostgreSQL looks up one batch, or stores the last, while the next is read and checked. Gives the number of rows. */
async function stageEachByItself(tx: Tx, reading: TwoStepReading, staging: FileStaging): Promise<number> {
  const { early } = staging;
  let count = 0;
  const plain: StagedRow[] = [];
  const stage = (staged: readonly StagedRow[]): Promise<void> => {
    const others: StagedRow[] = [];
    for (const row of staged) (early && isPlain(row) ? plain : others).push(row);
    return addRows(tx, others);
  };

  let lookup: Promise<StagedRow[]> = Promise.resolve([]);
  try {
    for await (const batch of inLookups(reading.rows())) {
      await stage(await lookup);
      await staging.onRows((count += batch.length));
      lookup = findShortcuts(tx, batch, staging).then((shortcuts) => afterShortcuts(batch, shortcuts));
      if (early && plain.length >= ROWS_PER_STATEMENT) {
        const found = await lookup;
        lookup = early.store(plain.splice(0)).then(() => found);
      }
      // Its error is thrown where it is awaited.
      lookup.catch(() => undefined);
      // Lets the statement leave before the next batch takes the processor.
      await new Promise(setImmediate);
    }
  } finally {
    await lookup.catch(() => undefined);
  }
  await addRows(tx, [...plain, ...(await lookup)]);
  return count;
}

/**
 * Stages the rows of a file, less those that a shortcut finds unchanged or stores early. No shortcut holds for a row whose person has
 * another row or a Storno in the file: these are read again, and all go through the rules.
 */
export async function stageFile(
  tx: Tx,
  reading: TwoStepReading,
  staging: FileStaging,
): Promise<IncomingRows> {
  await createIncoming(tx);
  // A plan that was made for small tables would read them whole for each row, however much the import lets them grow.
  await execute(tx, 'SET LOCAL enable_seqscan = off');
  const count = await stageEachByItself(tx, reading, staging);
  await execute(tx, 'SET LOCAL enable_seqscan TO DEFAULT');
  await analyzeAfterStoring(tx, staging.early?.count ?? 0);

  const cancelled = (await rows<{ idNr: string }>(tx, CANCELLED_PEOPLE)).map(({ idNr }) => idNr);
  let reread = 0;
  for await (const batch of inLookups(reading.rivalRows(cancelled))) {
    await addRows(
      tx,
      batch.map((staged) => ({ ...staged, isReread: true })),
    );
    reread += batch.length;
  }
  if (reread > 0) {
    await execute(tx, 'ANALYZE incoming (n, is_reread)');
    await execute(tx, DROP_FIRST_READINGS);
    await staging.early?.deleteReread();
  }
  return { table: 'incoming', count, storedEarly: staging.early?.count ?? 0 };
}
