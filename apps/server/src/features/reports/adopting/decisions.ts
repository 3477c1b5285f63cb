// A request does not show which of its reports a reviewer made, nor what they replaced. The journal keeps that beside
// it, so that a correction still holds against the source after a restore.
import { z } from 'zod';
import { changedField, importOrigin, stepKind } from '../../../contract/index.js';
import { one, rows, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';
import { importsAfter, notedImport } from './noted-imports.js';

const text = z.string().nullable();

const step = z.object({
  kind: stepKind,
  predecessorUuid: z.guid().nullable(),
  changedFields: z.array(changedField).nullable(),
  earlierAuthors: z.array(z.string()),
});

/** The import that made a report. Its number only gives the order. */
const author = z.object({
  uuid: z.guid(),
  importNumber: z.number(),
  origin: importOrigin,
  actor: z.string(),
  step: step.nullish(),
  stepReason: text.optional(),
});

const replaced = author.extend({
  successorUuid: z.guid(),
  kind: z.enum(['iban', 'leermeldung', 'storno']),
  refUuid: z.guid().nullable(),
  createdAt: z.coerce.date(),
  fault: text,
  fingerprint: z.hex(),
  idNr: text,
  birthDate: text,
  lastName: text,
  firstName: text,
  iban: text,
  bic: text,
  reason: text,
  kdOrdBegriff: text,
});

export const decisionsSchema = z.object({
  /** The request's reports that a reviewer made, and those whose order against the other entries here matters. */
  made: z.array(author),
  /**
   * The reports whose place those took, those that gave way to an earlier report since the Melder's last request, and
   * the ones before them. Most of them never went out.
   */
  replaced: z.array(replaced),
  /** The Melder's imports since its last request. */
  imports: z.array(notedImport).default([]),
});

export type Decisions = z.infer<typeof decisionsSchema>;

const AUTHOR = `r.uuid, i.id::float8 AS "importNumber", i.origin, i.actor,
  (SELECT json_build_object('kind', kind, 'changedFields', changed_fields, 'earlierAuthors', earlier_authors,
     'predecessorUuid', (SELECT uuid FROM reports WHERE id = predecessor_id))
   FROM manual_steps WHERE report_id = r.id) AS step,
  (SELECT coalesce(step_reason, cancel_reason) FROM report_data WHERE report_id = r.id) AS "stepReason"`;

const MADE = `
  SELECT ${AUTHOR} FROM reports r JOIN report_imports i ON i.id = r.import_id
  WHERE r.delivery_id = $1 AND i.origin NOT IN ('file', 'submission')`;

/** The notes on the Melder's last request cover at least the import of its last report, and the time until it was built. */
const NOTED_SO_FAR = `
  SELECT own.reporter_id AS "reporterId", coalesce(last.import_id, 0) AS "importId", last.built_at AS "builtAt"
  FROM deliveries own LEFT JOIN LATERAL (
    SELECT built_at, import_id FROM deliveries earlier, LATERAL (
      SELECT import_id FROM reports WHERE delivery_id = ANY(ARRAY[earlier.id]) ORDER BY delivery_id DESC, id DESC LIMIT 1) r
    WHERE earlier.reporter_id = own.reporter_id AND earlier.id < own.id AND earlier.staged_at IS NOT NULL
    ORDER BY earlier.id DESC LIMIT 1) last ON true
  WHERE own.id = $1`;

const REPLACED = `
  WITH RECURSIVE chain AS (
    SELECT id, uuid, NULL::uuid AS successor FROM reports WHERE uuid = ANY($1)
    UNION SELECT id, uuid, (SELECT uuid FROM reports WHERE id = r.successor_id) FROM reports r
    WHERE state = 'replaced' AND successor_id < id AND reporter_id = $2 AND settled_at >= coalesce($3::timestamptz, '-infinity')
    UNION SELECT before.id, before.uuid, chain.uuid FROM chain, LATERAL (
      SELECT id, uuid, state FROM reports WHERE successor_id = chain.id OFFSET 0) before
    WHERE before.state = 'replaced')
  SELECT ${AUTHOR}, chain.successor AS "successorUuid", r.kind, r.ref_uuid AS "refUuid", r.created_at AS "createdAt",
    r.fault, encode(d.fingerprint, 'hex') AS fingerprint, d.id_nr AS "idNr", d.birth_date AS "birthDate",
    d.last_name AS "lastName", d.first_name AS "firstName", d.iban, d.bic, d.reason, d.kd_ord_begriff AS "kdOrdBegriff"
  FROM chain, ${DATA_WITH_REPORTS} JOIN report_imports i ON i.id = r.import_id
  WHERE d.report_id = chain.id AND chain.successor IS NOT NULL`;

/** The source's reports in the request that are about the same people as the given MeldUUIDs. */
const OF_SAME_PEOPLE = `
  SELECT ${AUTHOR} FROM ${DATA_WITH_REPORTS} JOIN report_imports i ON i.id = r.import_id
  WHERE r.delivery_id = $1 AND i.origin IN ('file', 'submission') AND d.id_nr = ANY(ARRAY(
    SELECT (SELECT id_nr FROM report_data WHERE report_id = named.id) FROM reports named WHERE uuid = ANY($2)))`;

type Author = Decisions['made'][number];

export async function decisionsIn(tx: Tx, deliveryId: string): Promise<Decisions> {
  const { reporterId, importId, builtAt } = await one<{
    reporterId: string;
    importId: string;
    builtAt: Date | null;
  }>(tx, NOTED_SO_FAR, [deliveryId]);
  const made = await rows<Author>(tx, MADE, [deliveryId]);
  const replaced = await rows<Decisions['replaced'][number]>(tx, REPLACED, [
    made.map(({ uuid }) => uuid),
    reporterId,
    builtAt,
  ]);
  const imports = await importsAfter(tx, reporterId, importId);
  const named = [
    ...[...made, ...replaced].map(({ uuid }) => uuid),
    ...imports.flatMap(({ repeated }) => repeated),
  ];
  const ofSource = named.length > 0 ? await rows<Author>(tx, OF_SAME_PEOPLE, [deliveryId, named]) : [];
  return { made: [...made, ...ofSource], replaced, imports };
}
