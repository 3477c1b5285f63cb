import { STATUS_CODES, type StatusCode } from 'ibanwerk/accounts';
import type { CodeCounts } from 'ibanwerk/ibanhin';
import { CONVERSION_STATES, type ConversionRecord, type Page } from '../../contract/index.js';
import { selectList } from '../../platform/database/entities.js';
import { row, rows, type Tx } from '../../platform/database/sql.js';
import type { Query, Reply } from '../../platform/http/endpoint.js';
import { mapPage, readPage, within, type Condition } from '../../platform/http/paging.js';
import { maskWithin } from '../../platform/masks.js';
import { explainProblem, type WordedProblem } from '../../platform/problems/explain.js';
import { found } from '../../platform/refusal.js';
import { countKind, explainCode } from './codes.js';
import { ConversionEntity } from './conversion.entity.js';

export type ConversionView = Reply<'listConversions'>['items'][number];
export type ConversionDetailView = Reply<'getConversion'>;

type Listed = Omit<ConversionView, 'converted' | 'doubtful' | 'refused' | 'waiting'> & {
  readonly codes: CodeCounts;
};

const RESULT = [
  'basis',
  'unchanged',
  'problems',
  'replyProblems',
  'omittedProblems',
  'omittedRecords',
  'deadline',
  'asked',
  'reading',
  'passedOver',
  'changed',
] as const;

type Detailed = Listed & Pick<ConversionEntity, (typeof RESULT)[number] | 'due'>;

/** A repeat shows the result of the conversion that it repeats. */
const TABLES = `conversions c
  JOIN conversions result ON result.id = coalesce(c.repeats, c.id)
  JOIN stored_files file ON file.id = c.file_id`;

const LISTED = `${selectList(ConversionEntity, 'c', ['id', 'state', 'customer', 'receivedAt', 'receivedBy', 'finishedAt', 'repeats'])},
  nullif(file.name, '') AS "fileName", result.records, result.codes`;

const DETAILED = `SELECT ${LISTED}, ${selectList(ConversionEntity, 'result', RESULT)}, c.due FROM ${TABLES} WHERE c.id = $1`;

const FILES = `
  SELECT f.id, f.name, f.size::float8 AS bytes, f.sha256, f.created_at AS "storedAt", link.kind
  FROM conversions c
    JOIN conversion_files link ON link.conversion_id IN (c.id, c.repeats)
    JOIN stored_files f ON f.id = link.file_id
  WHERE c.id = $1 AND f.erased_at IS NULL AND link.kind NOT IN ('register', 'renamed-note')
    AND (link.kind <> 'input' OR link.conversion_id = c.id)
  ORDER BY link.id`;

function view(stored: Listed): ConversionView {
  const { codes, records, fileName } = stored;
  const converted = countKind(codes, 'converted');
  const doubtful = countKind(codes, 'review');
  const refused = countKind(codes, 'refused');
  const waiting = records - converted - doubtful - refused;
  return { ...stored, fileName: fileName && maskWithin(fileName), converted, doubtful, refused, waiting };
}

export async function listConversions(
  tx: Tx,
  query: Query<'listConversions'>,
): Promise<Page<ConversionView>> {
  const where: Condition[] = [
    ['c.state = ?', query.state],
    ['c.customer = ?', query.customer],
    ...within('c.received_at', query),
  ];
  return mapPage(
    await readPage<Listed>(tx, { select: LISTED, from: TABLES, where, key: ['c.id'], order: 'DESC' }, query),
    view,
  );
}

export function listFiles(tx: Tx, id: string): Promise<ConversionDetailView['files']> {
  return rows(tx, FILES, [id]);
}

export async function readDetail(tx: Tx, id: string): Promise<ConversionDetailView> {
  const stored = found(await row<Detailed>(tx, DETAILED, [id]));
  const { state, repeats, due, codes, deadline, asked, problems, replyProblems } = stored;
  return {
    ...stored,
    ...view(stored),
    codes: STATUS_CODES.flatMap((code) => (codes[code] ? { ...explainCode(code), count: codes[code] } : [])),
    problems: [...problems, ...replyProblems].map(({ message, de, ...problem }: WordedProblem) =>
      explainProblem({ ...problem, message: maskWithin(message), de: de && maskWithin(de) }),
    ),
    files: await listFiles(tx, id),
    forwarding: deadline && { deadline, banks: asked },
    actions: state === 'waiting' && repeats === null && due !== 'close' ? ['reply', 'close'] : [],
  };
}

export async function listRecords(
  tx: Tx,
  id: string,
  query: Query<'listConversionRecords'>,
): Promise<Page<ConversionRecord>> {
  const page = await readPage<Omit<ConversionRecord, 'kind' | 'meaning'> & { code: StatusCode }>(
    tx,
    {
      select: `line, reference, blz, account, code, iban, bic, json_build_object('de', reason_de, 'en', reason_en) AS reason`,
      from: 'conversion_records',
      where: [
        ['conversion_id = (SELECT coalesce(repeats, id) FROM conversions WHERE id = ?)', id],
        ['code = ?', query.code],
      ],
      key: ['id'],
      order: 'ASC',
    },
    query,
  );
  return mapPage(page, (record) => ({ ...record, ...explainCode(record.code) }));
}

export async function countConversions(tx: Tx): Promise<Record<string, number>> {
  const sql = 'SELECT state, count(*)::int FROM conversions GROUP BY state';
  const counts = await rows<{ state: string; count: number }>(tx, sql);
  return Object.fromEntries(
    CONVERSION_STATES.map((state) => [state, counts.find((entry) => entry.state === state)?.count ?? 0]),
  );
}

export async function countRecords(tx: Tx): Promise<Record<string, number>> {
  const sql =
    'SELECT key, sum(value::int)::float8 AS count FROM conversions, json_each_text(codes) GROUP BY key';
  return Object.fromEntries(
    (await rows<{ key: string; count: number }>(tx, sql)).map(({ key, count }) => [key, count]),
  );
}
