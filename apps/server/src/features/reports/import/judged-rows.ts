import { fieldLabel, reportProblem } from 'ibanwerk/kowa';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, rows, sqlList, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';
import type { ImportContext } from './import-facts.js';
import { rowsWithFacts, type RowWithFacts } from './import-facts.queries.js';
import { decide, type RowOutcome } from './verdict.js';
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
  /**
   * Lets SQL settle the two plain cases that make up nearly all of a stock: a row that equals the person's newest report
   * is `unchanged`, and a good row about a person without reports is `ready`. The former are counted, but left out of
   * the table. A test holds both shortcuts against `decide`.
   */
  readonly shortcuts: boolean;
}

const stornoTargets = (incoming: IncomingRows): string => `
  SELECT ref_uuid FROM reports WHERE ref_uuid IS NOT NULL
  UNION ALL SELECT ref_uuid FROM ${incoming.table} WHERE ref_uuid IS NOT NULL`;

const allRows = (incoming: IncomingRows): string => `SELECT *, true AS needs_decision FROM ${incoming.table}`;

const rowsAfterShortcuts = (incoming: IncomingRows): string => `
  SELECT i.*, person.reports > 0 OR i.fault IS NOT NULL OR i.kind = 'storno' AS needs_decision
  FROM ${incoming.table} i, LATERAL (
    SELECT count(*) AS reports,
      max(created_at) FILTER (WHERE same) > coalesce(max(created_at) FILTER (WHERE NOT same), '-infinity')
      AND NOT bool_or(needs_rules) AND (
        count(*) = 1 OR max(said_in) FILTER (WHERE same) > coalesce(max(seen_in) FILTER (WHERE NOT same), 0)) AS is_unchanged
    FROM (
      SELECT r.created_at, d.fingerprint = i.fingerprint AND r.reporter_id = $1 AND r.state IN ${sqlList(LIVE_STATES)} AS same,
        r.state IN ('invalid', 'rejected') AND r.reporter_id = $1 OR r.uuid IN (${stornoTargets(incoming)}) AS needs_rules,
        greatest(r.import_id, d.repeated_in_import) AS seen_in,
        coalesce(d.repeated_in_import, (SELECT id FROM report_imports WHERE id = r.import_id AND origin IN ('file', 'submission'))) AS said_in
      FROM ${DATA_WITH_REPORTS} WHERE d.id_nr = i.id_nr) found) person
  WHERE (person.is_unchanged AND i.fault IS DISTINCT FROM 'duplicate') IS NOT TRUE`;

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
const CREATE_JUDGED = `
  CREATE TEMPORARY TABLE judged ON COMMIT DROP AS
  SELECT *, CASE WHEN outcome = ANY($1) THEN nextval('reports_id_seq') END AS id FROM (
    SELECT n, line, predecessor_id, kind, ref_uuid, fingerprint, fields, id_nr, birth_date, last_name, first_name,
      iban, bic, reason, kd_ord_begriff, equal_id, replaces, marks_equal IS TRUE AS marks_equal,
      coalesce(outcome, 'ready') AS outcome,
      coalesce(created_at, stated_at, $2) AS created_at,
      coalesce(fault, problem ->> 'code') AS fault,
      coalesce(foreseen_code, problem ->> 'returnCode') AS foreseen_code,
      coalesce(coalesce(problems, '[]') || problem, problems) AS problems
    FROM candidates LEFT JOIN verdicts USING (n) ORDER BY n) in_order`;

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

async function countOutcomes(tx: Tx, leftOut: number): Promise<Counts> {
  const counts = { ready: 0, invalid: 0, unchanged: leftOut, known: 0 };
  const sql = 'SELECT outcome, count(*)::int FROM judged GROUP BY outcome';
  for (const { outcome, count } of await rows<{ outcome: RowOutcome; count: number }>(tx, sql))
    counts[outcome] += count;
  return counts;
}

/** Holds each incoming row against the stored reports. */
export async function judgeRows(
  tx: Tx,
  incoming: IncomingRows,
  context: ImportContext,
  { stored, shortcuts }: Judging,
): Promise<JudgedRows> {
  // Compiling these statements takes longer than running them on most files.
  await execute(tx, 'SET LOCAL jit = off');
  await execute(tx, 'DROP TABLE IF EXISTS pg_temp.candidates, pg_temp.verdicts, pg_temp.judged');
  const [select, parameters] = shortcuts
    ? [rowsAfterShortcuts(incoming), [context.reporterId]]
    : [allRows(incoming), []];
  const candidates = await execute(
    tx,
    `CREATE TEMPORARY TABLE candidates ON COMMIT DROP AS ${select}`,
    parameters,
  );

  await execute(tx, CREATE_VERDICTS);
  for await (const page of rowsWithFacts(tx, incoming, 'candidates WHERE needs_decision')) {
    const verdicts = page.map((found) => verdictValues(found, context));
    await copyRows(tx, 'verdicts', Object.keys(VERDICT_COLUMNS), verdicts);
  }
  await execute(tx, CREATE_JUDGED, [stored, context.now]);
  return { table: 'judged', counts: await countOutcomes(tx, incoming.count - candidates) };
}
