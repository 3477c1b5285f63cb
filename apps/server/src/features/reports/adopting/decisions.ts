// A request does not show which of its reports a reviewer made, nor what they replaced. The journal keeps that beside
// it, so that a correction still holds against the source after a restore.
import { z } from 'zod';
import { changedField, importOrigin, stepKind } from '../../../contract/index.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { DATA_WITH_REPORTS } from '../planner-hints.js';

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
  /** The request's reports that a reviewer made. */
  made: z.array(author),
  /** The reports whose place those took, and the ones before them. Most of them never went out. */
  replaced: z.array(replaced),
});

export type Decisions = z.infer<typeof decisionsSchema>;

const AUTHOR = `r.uuid, i.id::float8 AS "importNumber", i.origin, i.actor,
  (SELECT json_build_object('kind', kind, 'changedFields', changed_fields, 'earlierAuthors', earlier_authors,
     'predecessorUuid', (SELECT uuid FROM reports WHERE id = predecessor_id))
   FROM manual_steps WHERE report_id = r.id) AS step,
  (SELECT coalesce(step_reason, cancel_reason) FROM report_data WHERE report_id = r.id) AS "stepReason"`;

const MADE = `
  FROM reports r JOIN report_imports i ON i.id = r.import_id
  WHERE r.delivery_id = $1 AND i.origin NOT IN ('file', 'submission')`;

const REPLACED = `
  WITH RECURSIVE chain AS (
    SELECT r.id, r.uuid, NULL::uuid AS successor ${MADE}
    UNION SELECT before.id, before.uuid, chain.uuid FROM chain, LATERAL (
      SELECT id, uuid, state FROM reports WHERE successor_id = chain.id OFFSET 0) before
    WHERE before.state = 'replaced')
  SELECT ${AUTHOR}, chain.successor AS "successorUuid", r.kind, r.ref_uuid AS "refUuid", r.created_at AS "createdAt",
    r.fault, encode(d.fingerprint, 'hex') AS fingerprint, d.id_nr AS "idNr", d.birth_date AS "birthDate",
    d.last_name AS "lastName", d.first_name AS "firstName", d.iban, d.bic, d.reason, d.kd_ord_begriff AS "kdOrdBegriff"
  FROM chain, ${DATA_WITH_REPORTS} JOIN report_imports i ON i.id = r.import_id
  WHERE d.report_id = chain.id AND chain.successor IS NOT NULL`;

export async function decisionsIn(tx: Tx, deliveryId: string): Promise<Decisions> {
  const made = await rows<Decisions['made'][number]>(tx, `SELECT ${AUTHOR} ${MADE}`, [deliveryId]);
  return { made, replaced: made.length > 0 ? await rows(tx, REPLACED, [deliveryId]) : [] };
}
