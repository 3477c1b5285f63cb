import { execute, rows, sqlList, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';
import { LIVE_STATES } from '../report.rules.js';
import type { EarlierReport, Predecessor, RowFacts, RowToDecide, StornoTarget } from './import-facts.js';
import type { IncomingRows } from './incoming-rows.js';

/** An incoming row with the keys by which its facts are found. */
export interface RowWithKeys extends RowToDecide {
  readonly n: number;
  readonly line: number | null;
  readonly idNr: string | null;
  readonly refUuid: string | null;
  readonly predecessorId: string | null;
}

export interface RowWithFacts {
  readonly row: RowWithKeys;
  readonly facts: RowFacts;
}

/** The rows whose facts are in memory at one time. */
const PAGE_ROWS = 2000;

const instant = (column: string): string => `round(date_part('epoch', ${column}) * 1000)`;

const ROW_COLUMNS = `
  n, line, kind, encode(fingerprint, 'hex') AS fingerprint, id_nr AS "idNr", iban, reason, fault,
  ${instant('stated_at')} AS "statedAt", ref_uuid AS "refUuid", predecessor_id AS "predecessorId"`;

const JOIN_IMPORT = 'CROSS JOIN LATERAL (SELECT * FROM report_imports WHERE id = r.import_id OFFSET 0) imp';

/** For SQL: a stored Storno of the report with this UUID is on its way or accepted. */
const hasStoredStorno = (uuid: string): string =>
  `coalesce((SELECT bool_or(state IN ${sqlList(LIVE_STATES)}) FROM reports WHERE ref_uuid = ${uuid}), false)`;

const earlierReports = (incoming: IncomingRows, key: string, condition: string): string => `
  SELECT ${key} AS key, r.id, r.reporter_id AS "reporterId", r.kind, r.state, r.fault, r.return_code AS "returnCode",
    encode(d.fingerprint, 'hex') AS fingerprint, d.iban, d.reason, ${instant('r.created_at')} AS "createdAt",
    r.import_id::float8 AS "importNumber", ${instant('imp.imported_at')} AS "importedAt", imp.origin,
    d.repeated_in_import::float8 AS "repeatedInImport", r.successor_id AS "successorId",
    ${hasStoredStorno('r.uuid')} OR (
      SELECT count(*) > 0 FROM ${incoming.table} WHERE ref_uuid = r.uuid AND fault IS NULL) AS "hasStorno"
  FROM ${DATA_WITH_REPORTS} ${JOIN_IMPORT} WHERE ${condition} ORDER BY r.id`;

/** The second condition is that of the index on fingerprints, which holds only reports that name no person or no account. */
const BY_FINGERPRINT = `
  d.fingerprint = ANY(ARRAY(SELECT decode(unnest($1::text[]), 'hex')))
  AND (d.id_nr IS NULL OR (d.iban IS NULL AND d.reason IS NULL))`;

const PREDECESSORS = `
  SELECT r.id AS key, r.id, r.fault, ${instant('r.created_at')} AS "createdAt",
    ${instant('imp.imported_at')} AS "importedAt"
  FROM reports r ${JOIN_IMPORT} WHERE r.id = ANY($1)`;

const STORNO_TARGETS = `
  SELECT ref AS key, ${hasStoredStorno('ref')} AS "hasEarlierStorno", (
    SELECT json_build_object('reporterId', reporter_id, 'kind', kind, 'state', state)
    FROM reports WHERE uuid = ref) AS target
  FROM unnest($1::uuid[]) ref`;

type Keys = readonly (string | null)[];

/** Runs a query for a set of keys, and gives its rows by their column `key`. */
async function lookUp<Found>(tx: Tx, sql: string, keys: Keys): Promise<(key: string | null) => Found[]> {
  const wanted = [...new Set(keys)].filter((key) => key !== null);
  const byKey = new Map<string | null, Found[]>(wanted.map((key) => [key, []]));
  if (wanted.length > 0)
    for (const found of await rows<Found & { key: string }>(tx, sql, [wanted]))
      byKey.get(found.key)?.push(found);
  return (key) => byKey.get(key) ?? [];
}

async function withFacts(tx: Tx, incoming: IncomingRows, page: RowWithKeys[]): Promise<RowWithFacts[]> {
  const ofPerson = await lookUp<EarlierReport>(
    tx,
    earlierReports(incoming, 'd.id_nr', 'd.id_nr = ANY($1)'),
    page.map(({ idNr }) => idNr),
  );
  const withFingerprint = await lookUp<EarlierReport>(
    tx,
    earlierReports(incoming, "encode(d.fingerprint, 'hex')", BY_FINGERPRINT),
    page.map(({ idNr, fingerprint }) => (idNr === null ? fingerprint : null)),
  );
  const predecessors = await lookUp<Predecessor>(
    tx,
    PREDECESSORS,
    page.map(({ predecessorId }) => predecessorId),
  );
  const stornos = await lookUp<{ target: StornoTarget | null; hasEarlierStorno: boolean }>(
    tx,
    STORNO_TARGETS,
    page.map(({ refUuid }) => refUuid),
  );
  return page.map((row) => {
    const reportsOfPerson = ofPerson(row.idNr);
    const [storno] = stornos(row.refUuid);
    const facts: RowFacts = {
      reportsOfPerson,
      reportsWithSameContent:
        row.idNr === null
          ? withFingerprint(row.fingerprint)
          : reportsOfPerson.filter(({ fingerprint }) => fingerprint === row.fingerprint),
      predecessor: predecessors(row.predecessorId)[0] ?? null,
      stornoTarget: storno?.target ?? null,
      hasEarlierStorno: storno?.hasEarlierStorno ?? false,
    };
    return { row, facts };
  });
}

/** The incoming rows that `from` gives (a table and its condition), page by page, each with its facts. */
export async function* rowsWithFacts(
  tx: Tx,
  incoming: IncomingRows,
  from: string,
): AsyncGenerator<RowWithFacts[]> {
  await execute(tx, `DECLARE rows_to_decide NO SCROLL CURSOR FOR SELECT ${ROW_COLUMNS} FROM ${from}`);
  for (;;) {
    const page = await rows<RowWithKeys>(tx, `FETCH ${PAGE_ROWS} FROM rows_to_decide`);
    if (page.length > 0) yield await withFacts(tx, incoming, page);
    if (page.length < PAGE_ROWS) break;
  }
  await execute(tx, 'CLOSE rows_to_decide');
}
