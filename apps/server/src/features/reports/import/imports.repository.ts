import { randomInt } from 'node:crypto';
import { IN_REVIEW } from '../../../contract/states.js';
import { execute, lockUntilCommit, one, type Tx } from '../../../platform/database/sql.js';
import { storable } from '../../../platform/database/storable.js';
import { REPORTS_WITH_DATA, stillIn } from '../planner-hints.js';
import type { ImportContext } from './import-facts.js';
import type { TellProgress } from './import-progress.js';
import type { Counts, JudgedRows } from './judged-rows.js';
import { settledReports } from './judged-rows.queries.js';
import { ReportImportEntity } from './report-import.entity.js';

export interface NewImport extends ImportContext {
  readonly actor: string;
  readonly fileId?: string;
  /** A reviewer's reason, kept with each new report. */
  readonly cancelReason?: string;
}

export interface Storing {
  readonly counts: Counts;
  /** Of the import, if it has stored early reports. */
  readonly id?: string;
  readonly tell?: TellProgress;
}

export interface StoredImport {
  readonly id: string;
  /** How many reports in review the import has settled. */
  readonly replaced: number;
}

/** After this many new reports the planner's statistics are too far off to wait for autovacuum. */
const ROWS_WORTH_ANALYZING = 10_000;

export async function analyzeAfterStoring(tx: Tx, newReports: number): Promise<void> {
  if (newReports >= ROWS_WORTH_ANALYZING) await execute(tx, 'ANALYZE (SKIP_LOCKED) reports, report_data');
}

/** One Melder's imports and review actions take turns, so that each sees what the last has stored. */
export function lockReporter(tx: Tx, reporterId: string): Promise<void> {
  return lockUntilCommit(tx, `reports:${reporterId}`);
}

/** One statement stores this many reports. That bounds PostgreSQL's memory for triggers, and lets progress show. */
const ROWS_PER_INSERT = 50_000;

const UUID_PREFIXES = 2 ** 32;

/**
 * A MeldUUID of version 4 whose first eight digits count up from a random start; 90 bits stay random. Each change of a
 * report's state writes to the index of UUIDs, and this keeps an import's entries on few of its pages.
 */
export const meldUuidSql = (start: string): string =>
  `(lpad(to_hex((id + ${start}) % ${UUID_PREFIXES}), 8, '0') || substr(gen_random_uuid()::text, 9))::uuid`;

export const randomUuidStart = (): number => randomInt(UUID_PREFIXES);

/**
 * A Storno names no person. It is stored with the person of the report that it cancels, to show in that history.
 * A Storno that names another Melder's report gets no person, since its own Melder must not see who that is.
 */
const insertReports = ({ table }: JudgedRows): string => `
  WITH states AS (
    INSERT INTO reports (id, uuid, import_id, line, reporter_id, kind, ref_uuid, created_at, state, fault, foreseen_code)
    SELECT id, ${meldUuidSql('$6')}, $1, line, $2, kind, ref_uuid, created_at, outcome, fault, foreseen_code
    FROM ${table} WHERE id BETWEEN $4 AND $5)
  INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, bic, reason,
    kd_ord_begriff, fields, problems, cancel_reason)
  SELECT j.id, j.fingerprint, coalesce(j.id_nr, target.id_nr), coalesce(j.birth_date, target.birth_date),
    coalesce(j.last_name, target.last_name), coalesce(j.first_name, target.first_name), j.iban, j.bic, j.reason,
    j.kd_ord_begriff, j.fields, j.problems, $3
  FROM ${table} j LEFT JOIN LATERAL (
    SELECT d.* FROM ${REPORTS_WITH_DATA}
    WHERE j.ref_uuid IS NOT NULL AND r.uuid = j.ref_uuid AND r.reporter_id = $2 LIMIT 1) target ON true
  WHERE j.id BETWEEN $4 AND $5`;

const replaceReportsInReview = (judged: JudgedRows): string => `
  WITH settled AS MATERIALIZED (${settledReports(judged)})
  UPDATE reports r SET state = 'replaced', successor_id = settled.successor_id, settled_at = $1, settled_by = $2
  FROM settled WHERE r.id = settled.id AND r.id = ANY(ARRAY(SELECT id FROM settled)) AND ${stillIn(...IN_REVIEW)}`;

const markRepeatedReports = ({ table }: JudgedRows): string => `
  UPDATE report_data SET repeated_in_import = $1
  WHERE report_id = ANY(ARRAY(SELECT equal_id FROM ${table} WHERE marks_equal))`;

async function insertInParts(
  tx: Tx,
  judged: JudgedRows,
  values: readonly unknown[],
  tell?: TellProgress,
): Promise<void> {
  const sql = `SELECT count(id)::int, min(id)::float8 AS first, max(id)::float8 AS last FROM ${judged.table}`;
  const { count, first, last } = await one<{ count: number; first: number; last: number }>(tx, sql);
  if (count > ROWS_PER_INSERT) await execute(tx, `CREATE INDEX ON ${judged.table} (id)`);
  const uuidStart = randomUuidStart();
  for (let from = first, stored = 0; count > 0 && from <= last; from += ROWS_PER_INSERT) {
    await tell?.('storing', stored, stored / count);
    stored += await execute(tx, insertReports(judged), [
      ...values,
      from,
      from + ROWS_PER_INSERT - 1,
      uuidStart,
    ]);
  }
  await analyzeAfterStoring(tx, count);
}

/** Gives the id. `storeRows` adds the counts. */
export async function createImport(
  tx: Tx,
  { reporterId, origin, actor, now, fileId }: NewImport,
): Promise<string> {
  const { id } = await tx
    .getRepository(ReportImportEntity)
    .save({ reporterId, origin, actor, importedAt: now, fileId });
  return id;
}

/** Stores the judged rows that have an id, as one import. The caller holds `lockReporter`. */
export async function storeRows(
  tx: Tx,
  judged: JudgedRows,
  newImport: NewImport,
  { counts, tell, ...begun }: Storing,
): Promise<StoredImport> {
  const { reporterId, actor, now, cancelReason } = newImport;
  const id = begun.id ?? (await createImport(tx, newImport));
  await tx.getRepository(ReportImportEntity).update({ id }, counts);
  await insertInParts(tx, judged, [id, reporterId, cancelReason && storable(cancelReason)], tell);
  await execute(tx, markRepeatedReports(judged), [id]);
  const replaced = await execute(tx, replaceReportsInReview(judged), [now, actor]);
  return { id, replaced };
}

/** For an import of corrections, if none of them changed a value. */
export async function markAsResend(tx: Tx, id: string): Promise<void> {
  await tx.getRepository(ReportImportEntity).update({ id }, { origin: 'resend' });
}
