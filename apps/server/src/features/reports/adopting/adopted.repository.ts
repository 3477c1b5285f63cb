// Stores the rows of the temporary table `adopted`. A MeldUUID that is stored already makes no second report.
import { execute, rows, sqlList, type Tx } from '../../../platform/database/sql.js';
import { SUCCESS_CODES } from '../explanations.js';
import type { Origin } from '../import/import-facts.js';
import { ReportImportEntity } from '../import/report-import.entity.js';
import { REPORTS_WITH_DATA } from '../planner-hints.js';
import { transitionSql, type Decision } from '../reports.repository.js';
import { repeatImport, type NotedImport } from './noted-imports.js';

/** Joins `reports known` to the rows `a`. */
const JOIN_KNOWN = 'CROSS JOIN LATERAL (SELECT * FROM reports WHERE uuid = a.uuid OFFSET 0) known';

const IS_NEW = 'NOT EXISTS (SELECT FROM reports WHERE uuid = a.uuid OFFSET 0)';

const DROP_CONTRADICTIONS = `
  DELETE FROM adopted a WHERE successor_uuid IS NULL AND (
    uuid IN (SELECT uuid FROM adopted GROUP BY uuid HAVING count(DISTINCT fingerprint) > 1)
    OR (SELECT r.reporter_id <> $1 OR r.kind <> a.kind OR r.kind <> 'storno' AND (d.id_nr <> a.id_nr OR d.iban <> a.iban)
        FROM ${REPORTS_WITH_DATA} WHERE r.uuid = a.uuid))
  RETURNING line`;

/** Takes out the rows whose MeldUUID also stands for another report, and gives their lines. */
export async function dropContradictions(tx: Tx, reporterId: string): Promise<number[]> {
  const dropped = await rows<{ line: number }>(tx, DROP_CONTRADICTIONS, [reporterId]);
  return dropped.map(({ line }) => line).sort((a, b) => a - b);
}

const AUTHORS = `
  SELECT import_number AS number, origin, actor, count(DISTINCT uuid)::int AS count FROM adopted a
  WHERE ${IS_NEW} GROUP BY 1, 2, 3 ORDER BY 1`;

/** Reports are numbered in the order of their timestamps. A replaced one gets its state and successor afterwards. */
const INSERT_REPORTS = `
  WITH news AS MATERIALIZED (
    SELECT *, nextval('reports_id_seq') AS id FROM (
      SELECT * FROM (SELECT DISTINCT ON (uuid) * FROM adopted a WHERE import_number = $3 AND ${IS_NEW}) once
      ORDER BY created_at, line) in_order
  ), states AS (
    INSERT INTO reports (id, uuid, import_id, line, reporter_id, kind, ref_uuid, created_at, state, fault, delivery_id)
    SELECT id, uuid, $1, line, $2, kind, ref_uuid, created_at,
      CASE WHEN successor_uuid IS NULL THEN 'sent' ELSE 'invalid' END, fault,
      CASE WHEN successor_uuid IS NULL THEN $4::bigint END
    FROM news)
  INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, bic, reason, kd_ord_begriff)
  SELECT id, fingerprint, id_nr, birth_date, last_name, first_name, iban, bic, reason, kd_ord_begriff FROM news`;

interface Place {
  readonly reporterId: string;
  readonly now: Date;
  readonly deliveryId?: string;
  /** Gives the stored file of a table. It is called only if the table has something new. */
  readonly fileId?: () => Promise<string>;
  /** What the journal knows of imports, in their order. Each is repeated in its place among the reports. */
  readonly imports?: readonly NotedImport[];
}

/** Stores the unknown reports, with one import for each author. Gives the ids of those imports. */
export async function insertAdopted(
  tx: Tx,
  { reporterId, now, deliveryId, fileId, imports = [] }: Place,
): Promise<string[]> {
  const authors = await rows<{ number: string; origin: Origin; actor: string; count: number }>(tx, AUTHORS);
  const importIds: string[] = [];
  const waiting = [...imports];
  const repeatImportsBefore = async (number: number): Promise<void> => {
    for (const noted of waiting.splice(0, waiting.findLastIndex((one) => one.importNumber < number) + 1))
      await repeatImport(tx, reporterId, noted);
  };
  for (const { number, origin, actor, count } of authors) {
    await repeatImportsBefore(Number(number));
    const counts = { ready: count, invalid: 0, unchanged: 0, known: 0 };
    const { id } = await tx
      .getRepository(ReportImportEntity)
      .save({ reporterId, origin, actor, importedAt: now, fileId: await fileId?.(), ...counts });
    await execute(tx, INSERT_REPORTS, [id, reporterId, number, deliveryId]);
    importIds.push(id);
  }
  await repeatImportsBefore(Infinity);
  return importIds;
}

export async function countAdopted(tx: Tx): Promise<{ added: number; known: number }> {
  const [counts] = await rows<{ added: number; known: number }>(
    tx,
    `SELECT count(*) FILTER (WHERE is_new)::int AS added, count(*) FILTER (WHERE NOT is_new)::int AS known
     FROM (SELECT DISTINCT uuid, ${IS_NEW} AS is_new FROM adopted a WHERE successor_uuid IS NULL) listed`,
  );
  return counts ?? { added: 0, known: 0 };
}

const MOVE_INTO_DELIVERY = `
  WITH moved AS (${transitionSql('adopt', {
    set: 'delivery_id = $1, fault = NULL, foreseen_code = NULL',
    from: `(SELECT known.id, known.delivery_id FROM adopted a ${JOIN_KNOWN} WHERE a.successor_uuid IS NULL) was`,
    where: `r.id = was.id AND NOT EXISTS (
      SELECT FROM deliveries WHERE id = was.delivery_id AND staged_at IS NOT NULL AND built_at > $2)`,
  })} RETURNING r.id, was.delivery_id)
  SELECT delivery_id AS "deliveryId", array_agg(id) AS "reportIds" FROM moved WHERE delivery_id IS NOT NULL GROUP BY 1`;

/** Reports that have left a delivery for an adopted one. */
export interface Moved {
  readonly deliveryId: string;
  readonly reportIds: string[];
}

/** Puts the stored, unanswered reports into the adopted delivery, unless they went out again in a later one. */
export function moveIntoDelivery(tx: Tx, deliveryId: string, builtAt: Date): Promise<Moved[]> {
  return rows<Moved>(tx, MOVE_INTO_DELIVERY, [deliveryId, builtAt]);
}

const CLAIM_ANSWERED = `
  WITH answered AS MATERIALIZED (
    SELECT known.id FROM adopted a ${JOIN_KNOWN}
    WHERE a.successor_uuid IS NULL AND known.return_code IS NOT NULL AND known.download_id IS NULL
  ), claimed AS (
    UPDATE reports SET delivery_id = $1 WHERE id = ANY(ARRAY(SELECT id FROM answered)) AND delivery_id IS NULL)
  SELECT FROM answered LIMIT 1`;

/** Puts the reports that have their codes from a table, and no delivery, into this one. False if no code is from a table. */
export async function claimAnswered(tx: Tx, deliveryId: string): Promise<boolean> {
  return (await rows(tx, CLAIM_ANSWERED, [deliveryId])).length > 0;
}

const REPLACE = transitionSql('replace', {
  set: 'successor_id = (SELECT id FROM reports WHERE uuid = a.successor_uuid), settled_at = $1, settled_by = $2',
  from: 'adopted a',
  where: 'r.uuid = a.uuid AND a.successor_uuid IS NOT NULL',
});

/** An import that came before the adoption may have replaced the same report, and would hide the reviewer's decision. */
const RESTORE_SUCCESSOR = `
  UPDATE reports r SET successor_id = noted.successor_id
  FROM (SELECT known.id, (SELECT id FROM reports WHERE uuid = a.successor_uuid) AS successor_id
        FROM adopted a ${JOIN_KNOWN} WHERE a.successor_uuid IS NOT NULL AND known.state = 'replaced' OFFSET 0) noted
  WHERE r.id = noted.id AND r.successor_id <> noted.successor_id`;

/** Repeats what reviewers replaced. */
export async function replaceAsNoted(tx: Tx, { now, actor }: Decision): Promise<void> {
  await execute(tx, RESTORE_SUCCESSOR);
  await execute(tx, REPLACE, [now, actor]);
}

const IS_SUCCESS = `(code IN ${sqlList(SUCCESS_CODES)})`;

/** Of two rows with one MeldUUID, a success counts. */
const recordCodes = (transition: 'accept' | 'reject', condition: string): string => `
  WITH recorded AS (${transitionSql(transition, {
    set: 'return_code = a.code, answered_at = $1, fault = NULL, foreseen_code = NULL',
    from: `(SELECT DISTINCT ON (uuid) uuid, code FROM adopted ORDER BY uuid, ${IS_SUCCESS} DESC, code) a`,
    where: `r.uuid = a.uuid AND ${condition}`,
  })} RETURNING r.delivery_id)
  SELECT DISTINCT delivery_id AS id FROM recorded WHERE delivery_id IS NOT NULL`;

/** Records the return codes of a table, and gives the deliveries whose reports got one. */
export async function recordAdoptedCodes(tx: Tx, now: Date): Promise<string[]> {
  const accepted = recordCodes('accept', `${IS_SUCCESS} AND r.state <> 'accepted'`);
  const rejected = recordCodes('reject', `NOT ${IS_SUCCESS}`);
  const deliveries = [
    ...(await rows<{ id: string }>(tx, accepted, [now])),
    ...(await rows<{ id: string }>(tx, rejected, [now])),
  ];
  return [...new Set(deliveries.map(({ id }) => id))];
}
