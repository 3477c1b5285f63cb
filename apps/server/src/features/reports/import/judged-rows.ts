import { fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, one, rows, type Tx } from '../../../platform/database/sql.js';
import type { ImportContext } from './import-facts.js';
import { rowsWithFacts, type RowWithFacts } from './import-facts.queries.js';
import { decide, type RowOutcome } from './verdict.js';
import type { TellProgress } from './import-progress.js';
import type { IncomingRows } from './incoming-rows.js';

export type Counts = Readonly<Record<RowOutcome, number>>;

/**
 * The incoming rows with their verdicts, in a temporary table: `outcome`, `fault`, `created_at`, and as `equal_id` the
 * report that says the same. A row that is to be stored has the `id` of its report.
 */
export interface JudgedRows {
  readonly table: 'judged';
  readonly counts: Counts;
}

export interface Judging {
  /** The outcomes of the rows that are to be stored. */
  readonly stored: readonly RowOutcome[];
  readonly tell?: TellProgress;
}

const VERDICT_COLUMNS = {
  n: 'integer',
  outcome: 'text',
  equal_id: 'bigint',
  created_at: 'timestamptz',
  problem: 'jsonb',
  marks_equal: 'boolean',
  replaces: 'bigint[]',
};

const CREATE_VERDICTS = `
  CREATE TEMPORARY TABLE verdicts (${Object.entries(VERDICT_COLUMNS)
    .map((column) => column.join(' '))
    .join(', ')}) ON COMMIT DROP`;

/** A row without a verdict is one that the shortcut found `ready`. Reports are numbered in the order of their rows. */
const createJudged = (incoming: IncomingRows): string => `
  CREATE TEMPORARY TABLE judged ON COMMIT DROP AS
  SELECT *, CASE WHEN outcome = ANY($1) THEN nextval('reports_id_seq') END AS id FROM (
    SELECT n, line, predecessor_id, kind, ref_uuid, fingerprint, fields, id_nr, birth_date, last_name, first_name,
      iban, bic, reason, kd_ord_begriff, equal_id, replaces, marks_equal IS TRUE AS marks_equal,
      coalesce(outcome, 'ready') AS outcome,
      coalesce(created_at, stated_at, $2) AS created_at,
      coalesce(fault, problem ->> 'code') AS fault,
      coalesce(foreseen_code, problem ->> 'returnCode') AS foreseen_code,
      coalesce(coalesce(problems, '[]') || problem, problems) AS problems
    FROM ${incoming.table} LEFT JOIN verdicts USING (n) ORDER BY n) in_order`;

function verdictValues({ row, facts }: RowWithFacts, context: ImportContext): CopyValue[] {
  const { outcome, equalId, createdAt, fault, marksEqual, replaces } = decide(row, facts, context);
  const field = fieldLabel(row.kind === 'storno' ? 'refUuid' : 'idNr');
  const problem = fault && JSON.stringify(reportProblem(fault, { line: row.line, field }));
  return [
    row.n,
    outcome,
    equalId,
    new Date(createdAt),
    problem,
    marksEqual,
    replaces.length > 0 ? `{${replaces.join()}}` : null,
  ];
}

/** A row that is not in the table has been stored early, or a shortcut has found it `unchanged`. */
async function countOutcomes(tx: Tx, { count: all, storedEarly }: IncomingRows): Promise<Counts> {
  const counts = { ready: storedEarly, invalid: 0, unchanged: 0, known: 0 };
  const sql = 'SELECT outcome, count(*)::int FROM judged GROUP BY outcome';
  for (const { outcome, count } of await rows<{ outcome: RowOutcome; count: number }>(tx, sql))
    counts[outcome] += count;
  return { ...counts, unchanged: all - counts.ready - counts.invalid - counts.known };
}

/** Holds each incoming row against the stored reports. */
export async function judgeRows(
  tx: Tx,
  incoming: IncomingRows,
  context: ImportContext,
  { stored, tell }: Judging,
): Promise<JudgedRows> {
  await execute(tx, `DROP TABLE IF EXISTS pg_temp.verdicts, pg_temp.judged; ${CREATE_VERDICTS}`);
  const undecided = `${incoming.table} WHERE needs_decision`;
  const { count } = await one<{ count: number }>(tx, `SELECT count(*)::int FROM ${undecided}`);
  let decided = 0;
  await tell?.('comparing', 0, 0);
  if (count > 0)
    for await (const page of rowsWithFacts(tx, incoming, undecided)) {
      const verdicts = page.map((found) => verdictValues(found, context));
      await copyRows(tx, 'verdicts', Object.keys(VERDICT_COLUMNS), verdicts);
      decided += page.length;
      await tell?.('comparing', decided, decided / count);
    }
  await execute(tx, createJudged(incoming), [stored, context.now]);
  return { table: 'judged', counts: await countOutcomes(tx, incoming) };
}
