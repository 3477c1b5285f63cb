import type { DELIVERY_FILE_NAMES, ShownDeliveryState } from '../../contract/index.js';
import type { Tx } from '../../platform/database/sql.js';
import { DELIVERY_STATE, authorsOf } from '../deliveries/index.js';
import { END, START, inBatches, inPeriod, ofReporters, type Period } from './period.js';

export interface ReleaseRecord {
  readonly id: number;
  readonly reporterId: string;
  readonly reports: number;
  /** Who imported or changed its reports. */
  readonly authors: readonly string[];
  readonly countersignedBy: string | null;
  readonly countersignedAt: Date | null;
  readonly releasedBy: string;
  readonly releasedAt: Date;
}

/** Adopted reports count as imported by whoever adopted them. The entry of the adoption has the journal's authors. */
const RELEASES = `
  SELECT d.id::float8, reporter_id AS "reporterId", report_count AS reports,
    countersigned_by AS "countersignedBy", countersigned_at AS "countersignedAt",
    released_by AS "releasedBy", released_at AS "releasedAt",
    (SELECT details -> 'authors' FROM audit_entries
     WHERE subject_id = d.id::text AND action = 'delivery.adopted' LIMIT 1) AS authors
  FROM deliveries d WHERE ${inPeriod('released_at')} AND ${ofReporters('reporter_id')} ORDER BY released_at, d.id`;

export async function* readReleases(tx: Tx, period: Period): AsyncGenerator<ReleaseRecord[]> {
  for await (const batch of inBatches<Omit<ReleaseRecord, 'authors'> & { authors: string[] | null }>(
    tx,
    RELEASES,
    period,
  ))
    for (const release of batch)
      yield [{ ...release, authors: release.authors ?? (await authorsOf(tx, String(release.id))) }];
}

export interface DeliveryFile {
  readonly kind: keyof typeof DELIVERY_FILE_NAMES;
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
  /** Its content is gone. The hash stays. */
  readonly erased: boolean;
}

export interface DeliveryRecord {
  readonly id: number;
  readonly uuid: string;
  readonly reporterId: string;
  readonly state: ShownDeliveryState;
  readonly cause: string | null;
  readonly reports: number;
  readonly builtAt: Date;
  readonly releasedBy: string | null;
  readonly sentAt: Date | null;
  readonly closedAt: Date | null;
  readonly files: readonly DeliveryFile[];
}

const FILES = `(
  SELECT coalesce(json_agg(json_build_object(
    'kind', kind, 'name', name, 'bytes', size, 'sha256', sha256, 'erased', erased_at IS NOT NULL) ORDER BY number), '[]')
  FROM (
    VALUES (d.xml_file_id, 'xml', -2::bigint), (d.signature_file_id, 'signature', -1)
    UNION ALL SELECT file_id, kind, id FROM downloads WHERE delivery_id = d.id AND kind IS NOT NULL) part (id, kind, number)
  JOIN stored_files USING (id))`;

/** Those that were under way at some time in the period, or got a late answer in it. */
const DELIVERIES = `
  SELECT d.id::float8, uuid, reporter_id AS "reporterId", ${DELIVERY_STATE} AS state, cause, report_count AS reports,
    built_at AS "builtAt", released_by AS "releasedBy", sent_at AS "sentAt", closed_at AS "closedAt", ${FILES} AS files
  FROM deliveries d
  WHERE ${ofReporters('reporter_id')} AND built_at < ${END} AND (coalesce(closed_at >= ${START}, true)
    OR ${inPeriod('resent_at')} OR EXISTS (SELECT FROM downloads WHERE delivery_id = d.id AND ${inPeriod('fetched_at')}))
  ORDER BY d.id`;

export function readDeliveries(tx: Tx, period: Period): AsyncGenerator<DeliveryRecord[]> {
  return inBatches(tx, DELIVERIES, period);
}
