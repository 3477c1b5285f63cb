import type { MigrationInterface, QueryRunner } from 'typeorm';

/** One row for each report that a person made by hand. An imported report has none. It holds no personal data. */
const MANUAL_STEPS = `
  CREATE TABLE manual_steps (
    report_id bigint PRIMARY KEY,
    import_id bigint NOT NULL,
    kind text NOT NULL CHECK (kind IN ('correction', 'resend', 'cancellation', 'dropout', 'new-iban', 'entry')),
    predecessor_id bigint,
    changed_fields text[],
    earlier_authors text[] NOT NULL DEFAULT '{}'
  );
  CREATE INDEX ON manual_steps (import_id);
  CREATE INDEX ON manual_steps (predecessor_id)`;

/** A reason may name a person, so it is kept and erased with the report's other personal data. */
const STEP_REASON = 'ALTER TABLE report_data ADD step_reason text';

const origins = (more: string): string => `
  ALTER TABLE report_imports DROP CONSTRAINT report_imports_origin_check, ADD CONSTRAINT report_imports_origin_check
    CHECK (origin IN ('file', 'submission', 'correction', 'resend', 'cancellation', 'dropout'${more}))`;

const COUNTERSIGNATURE = 'ALTER TABLE deliveries ADD countersigned_by text, ADD countersigned_at timestamptz';

/**
 * A correction also settles the person's other reports in review, so several may name it as their successor. The audit
 * entry tells which one the reviewer chose. Where it does not, the predecessor stays unknown.
 */
const STORED_STEPS = `
  WITH chosen AS MATERIALIZED (
    SELECT import_id::bigint, report_id::bigint
    FROM audit_entries, json_array_elements_text(details -> 'imports') import_id,
      json_array_elements_text(details -> 'reports') report_id
    WHERE action IN ('reports.corrected', 'reports.resent')
  ), made AS MATERIALIZED (
    SELECT r.id, r.import_id, r.ref_uuid, i.origin, i.actor
    FROM report_imports i JOIN reports r ON r.import_id = i.id WHERE i.origin NOT IN ('file', 'submission')
  ), replaced AS (
    SELECT made.id, CASE WHEN count(chosen) = 1 THEN min(chosen.report_id) WHEN count(*) = 1 THEN min(old.id) END AS old_id
    FROM made JOIN reports old ON old.successor_id = made.id AND old.id < made.id AND old.settled_by = made.actor
      LEFT JOIN chosen ON chosen.import_id = made.import_id AND chosen.report_id = old.id
    WHERE made.origin IN ('correction', 'resend') GROUP BY made.id)
  INSERT INTO manual_steps (report_id, import_id, kind, predecessor_id, changed_fields)
  SELECT id, import_id, origin,
    CASE origin WHEN 'cancellation' THEN (SELECT id FROM reports WHERE uuid = made.ref_uuid) ELSE old_id END,
    CASE WHEN origin IN ('resend', 'cancellation') THEN '{}'::text[] END
  FROM made LEFT JOIN replaced USING (id)`;

const STORED_CHANGES = `
  UPDATE manual_steps s SET changed_fields = ARRAY(
    SELECT name FROM (VALUES
      (1, 'idNr', old.id_nr, new.id_nr), (2, 'birthDate', old.birth_date, new.birth_date),
      (3, 'lastName', old.last_name, new.last_name), (4, 'firstName', old.first_name, new.first_name),
      (5, 'iban', CASE WHEN old.fields ->> 'iban' = '' THEN NULL ELSE old.iban END, new.iban), (6, 'bic', old.bic, new.bic),
      (7, 'reason', old.reason, new.reason), (8, 'kdOrdBegriff', old.kd_ord_begriff, new.kd_ord_begriff),
      (9, 'refUuid', (SELECT ref_uuid::text FROM reports WHERE id = old.report_id),
        (SELECT ref_uuid::text FROM reports WHERE id = new.report_id))) field (place, name, before, after)
    WHERE before IS DISTINCT FROM after ORDER BY place)
  FROM report_data old, report_data new
  WHERE s.kind = 'correction' AND old.report_id = s.predecessor_id AND new.report_id = s.report_id;
  UPDATE manual_steps SET kind = 'resend' WHERE kind = 'correction' AND changed_fields = '{}'`;

const STORED_AUTHORS = `
  WITH RECURSIVE earlier AS (
    SELECT report_id, predecessor_id AS id FROM manual_steps WHERE kind <> 'cancellation'
    UNION SELECT earlier.report_id, s.predecessor_id FROM earlier JOIN manual_steps s ON s.report_id = earlier.id
    WHERE s.kind <> 'cancellation'
  ), authors AS (
    SELECT report_id, array_agg(DISTINCT actor) AS names
    FROM earlier JOIN reports r USING (id) JOIN report_imports i ON i.id = r.import_id GROUP BY report_id)
  UPDATE manual_steps s SET earlier_authors = array_remove(names, i.actor)
  FROM authors, report_imports i WHERE authors.report_id = s.report_id AND i.id = s.import_id`;

export class ManualSteps1799000001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const stored = [STORED_STEPS, 'ANALYZE manual_steps', STORED_CHANGES, STORED_AUTHORS];
    for (const sql of [MANUAL_STEPS, STEP_REASON, origins(", 'entry'"), COUNTERSIGNATURE, ...stored])
      await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE manual_steps;
      UPDATE report_imports SET origin = 'submission' WHERE origin = 'entry';
      ${origins('')};
      ALTER TABLE report_data DROP step_reason;
      ALTER TABLE deliveries DROP countersigned_by, DROP countersigned_at`);
  }
}
