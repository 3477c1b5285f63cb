import type { z } from 'zod';
import type { Page, delivery, deliveryDetail } from '../../contract/index.js';
import type { DeliveryState } from '../../contract/states.js';
import { selectList } from '../../platform/database/entities.js';
import { row, rows, sqlList, type Tx } from '../../platform/database/sql.js';
import type { Query } from '../../platform/http/endpoint.js';
import { readPage, within, type Condition } from '../../platform/http/paging.js';
import { maskWithin } from '../../platform/masks.js';
import { found } from '../../platform/refusal.js';
import { inScope } from '../../platform/scope.js';
import { SUCCESS_CODES, countReturnCodes, countStates } from '../reports/index.js';
import { contentsOf, type Contents } from './contents.queries.js';
import { DeliveryEntity } from './delivery.entity.js';
import { barredFromRelease } from './delivery.rules.js';
import type { DownloadDetails } from './receiving/download.entity.js';

export type DeliveryView = z.input<typeof delivery>;
export type DeliveryDetailView = z.input<typeof deliveryDetail>;
type Event = DeliveryDetailView['timeline'][number];

/** The state of `deliveries d` as the API shows it: one that is built and needs a release is `waiting`. */
export const DELIVERY_STATE =
  "CASE WHEN d.state = 'built' AND d.needs_release THEN 'waiting' ELSE d.state END";

const answered = (test: 'IN' | 'NOT IN'): string =>
  `(SELECT coalesce(sum(count), 0)::int FROM report_tallies
    WHERE delivery_id = d.id AND return_code ${test} ${sqlList(SUCCESS_CODES)})`;

const COLUMNS = `d.id, d.uuid, d.reporter_id AS "reporterId", ${DELIVERY_STATE} AS state, d.file_name AS "fileName",
  d.report_count AS reports, ${answered('IN')} AS accepted, ${answered('NOT IN')} AS rejected,
  d.built_at AS "builtAt", d.released_by AS "releasedBy", d.sent_at AS "sentAt", d.closed_at AS "closedAt"`;

const TIMELINE = `
  SELECT number, at, type, actor, NULL AS verdict, NULL::int AS answers, details FROM deliveries, LATERAL (VALUES
    (1, built_at, 'built', NULL, NULL), (1.5, countersigned_at, 'countersigned', countersigned_by, NULL),
    (2, released_at, 'released', released_by, NULL),
    (3, staged_at, 'staged', NULL, NULL), (4, sent_at, 'sent', NULL, NULL),
    (6, closed_at, state, closed_by, CASE WHEN note IS NOT NULL THEN
      jsonb_build_object('fields', jsonb_build_array(jsonb_build_object('name', 'reason', 'text', note))) END),
    (7, resent_at, 'resent', resent_by, NULL)) step (number, at, type, actor, details)
  WHERE id = $1 AND at IS NOT NULL
  UNION ALL SELECT 5, fetched_at, kind, NULL, verdict, answer_count, details FROM downloads
  WHERE delivery_id = $1 AND kind IS NOT NULL
  ORDER BY at, number`;

const FILES = `
  SELECT file.id, kind, file.name, size::float8 AS bytes, sha256, created_at AS "storedAt" FROM (
    SELECT xml_file_id AS id, 'xml' AS kind, -2::bigint AS number FROM deliveries WHERE id = $1
    UNION ALL SELECT signature_file_id, 'signature', -1 FROM deliveries WHERE id = $1
    UNION ALL SELECT file_id, kind, id FROM downloads WHERE delivery_id = $1 AND kind IS NOT NULL) part
  JOIN stored_files file USING (id) WHERE erased_at IS NULL ORDER BY number`;

const DETAIL_COLUMNS = `${COLUMNS}, d.cause, d.countersigned_by AS "countersignedBy",
  (SELECT count(*)::int FROM former_deliveries WHERE delivery_id = d.id) AS "formerReports"`;

export function listDeliveries(tx: Tx, query: Query<'listDeliveries'>): Promise<Page<DeliveryView>> {
  const where: Condition[] = [
    [`${DELIVERY_STATE} = ?`, query.state],
    ['d.reporter_id = ?', query.reporterId],
    inScope('d.reporter_id', query.scope),
    ...within('d.built_at', query),
  ];
  return readPage(tx, { select: COLUMNS, from: 'deliveries d', where, key: ['d.id'], order: 'DESC' }, query);
}

export function filesOf(tx: Tx, deliveryId: string): Promise<DeliveryDetailView['files']> {
  return rows(tx, FILES, [deliveryId]);
}

export async function readDelivery(tx: Tx, id: string): Promise<Omit<DeliveryDetailView, 'actions'>> {
  type Summary = DeliveryView & Pick<DeliveryDetailView, 'cause' | 'countersignedBy' | 'formerReports'>;
  const summary = found(
    await row<Summary>(tx, `SELECT ${DETAIL_COLUMNS} FROM deliveries d WHERE id = $1`, [id]),
  );
  const events = await rows<Omit<Event, 'details'> & { details: DownloadDetails | null }>(tx, TIMELINE, [id]);
  const contents = await contentsOf(tx, id);
  return {
    ...summary,
    ...contents,
    notReleasableBy: barredFromRelease({ ...summary, ...contents }),
    states: await countStates(tx, ['delivery_id = ?', id]),
    returnCodes: await countReturnCodes(tx, ['delivery_id = ?', id]),
    timeline: events.map((event) => ({ ...event, details: detailLines(event.details) })),
    files: await filesOf(tx, id),
  };
}

/** What a file from ELMA says. It may quote people, so it is masked. */
export function detailLines(details: DownloadDetails | null): Event['details'] {
  const { fields = [], errors = [], problems = [] } = details ?? {};
  return [
    ...fields,
    ...errors.map(({ message, meldUuid }) => ({ name: meldUuid ?? 'Nachricht', text: message })),
    ...problems.map(({ code, message }) => ({ name: code, text: message })),
  ].map(({ name, text }) => ({ name, text: maskWithin(text) }));
}

// prettier-ignore
const LINE = [
  'id', 'uuid', 'reporterId', 'accountId', 'state', 'reportCount', 'fileName', 'xmlFileId', 'signatureFileId',
  'needsRelease', 'builtAt', 'sentAt', 'resentAt', 'cause',
] as const;

/** A delivery as the command line lists it. */
export interface DeliveryLine extends Pick<DeliveryEntity, (typeof LINE)[number]> {
  /** The number of its reports by return code. */
  readonly codes: Readonly<Record<string, number>>;
  /** What it holds, if it waits for release. */
  readonly waiting?: Contents;
}

export function listDeliveryLines(
  tx: Tx,
  state: DeliveryState | undefined,
  limit: number,
): Promise<DeliveryLine[]> {
  return rows<DeliveryLine>(
    tx,
    `SELECT ${selectList(DeliveryEntity, 'd', LINE)}, (
       SELECT coalesce(jsonb_object_agg(return_code, count), '{}') FROM (
         SELECT return_code, sum(count) AS count FROM report_tallies
         WHERE delivery_id = d.id AND return_code IS NOT NULL GROUP BY 1 HAVING sum(count) > 0) counted) AS codes
     FROM deliveries d WHERE $1::text IS NULL OR state = $1 ORDER BY id DESC LIMIT $2`,
    [state, limit],
  );
}

export async function countDeliveries(tx: Tx): Promise<Record<string, number>> {
  const counts = await rows<{ state: string; count: number }>(
    tx,
    'SELECT state, count(*)::int FROM deliveries GROUP BY 1',
  );
  return Object.fromEntries(counts.map(({ state, count }) => [state, count]));
}
