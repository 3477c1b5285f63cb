import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Null is no limit, so existing users and tokens keep what they had. */
const LIMITS = 'ALTER TABLE users ADD reporter_ids text[]; ALTER TABLE api_tokens ADD reporter_ids text[]';

/** A connection keeps a function's plans. One made while a table was small must not scan it once it is large. */
const BY_INDEX = 'LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off';

/** The Melder of a subject or a finding. Null if it concerns the whole installation, or does not exist. */
const OWNERS = String.raw`
  CREATE FUNCTION reporter_of(of_type text, of_id text) RETURNS text ${BY_INDEX} AS $$
  DECLARE
    number bigint := substring(of_id FROM '^\d{1,18}$');
  BEGIN
    CASE of_type
      WHEN 'reporter' THEN RETURN of_id;
      WHEN 'report' THEN RETURN (SELECT reporter_id FROM reports WHERE id = number);
      WHEN 'import' THEN RETURN (SELECT reporter_id FROM report_imports WHERE id = number);
      WHEN 'arrival' THEN RETURN (SELECT reporter_id FROM report_arrivals WHERE id = number);
      WHEN 'delivery' THEN RETURN (SELECT reporter_id FROM deliveries WHERE id = number);
      WHEN 'download' THEN
        RETURN (SELECT reporter_id FROM deliveries WHERE id = (SELECT delivery_id FROM downloads WHERE id = number));
      WHEN 'finding' THEN
        RETURN (SELECT reporter_of_finding(subject_type, subject_id, parameters) FROM findings WHERE id = number);
      ELSE RETURN NULL;
    END CASE;
  END $$;

  CREATE FUNCTION reporter_of_finding(subject_type text, subject_id text, parameters jsonb) RETURNS text
  LANGUAGE sql STABLE AS $$
    SELECT CASE
      WHEN subject_type IN ('reporter', 'report', 'import', 'arrival', 'delivery', 'download')
        THEN reporter_of(subject_type, subject_id)
      WHEN parameters ->> 'area' = 'reports' THEN parameters ->> 'owner' END
  $$`;

const listed = (name: string): string =>
  `json_array_elements_text(CASE json_typeof(facts -> '${name}') WHEN 'array' THEN facts -> '${name}' END)`;

/**
 * The Melder whom an audit entry concerns: those of its subject, and of all that its details name. A bulk step lists
 * only its first thousand reports. If it does not name its Melder either, the empty id stands for those not known.
 */
const ENTRY_OWNERS = `
  CREATE FUNCTION reporters_of_entry(of_type text, of_id text, facts json) RETURNS SETOF text ${BY_INDEX} AS $$
  BEGIN
    RETURN QUERY SELECT DISTINCT named FROM (
      SELECT reporter_of(of_type, of_id)
      UNION ALL SELECT coalesce(facts ->> 'reporter', facts ->> 'reporterId')
      UNION ALL SELECT facts ->> 'owner' WHERE facts ->> 'area' = 'reports'
      UNION ALL SELECT ${listed('reporters')}
      UNION ALL SELECT ${listed('scope')} WHERE facts ->> 'reporterId' IS NULL
      UNION ALL SELECT reporter_of('report', value) FROM ${listed('reports')}
      UNION ALL SELECT reporter_of('import', value) FROM ${listed('imports')}
      UNION ALL SELECT coalesce(reporter_of('finding', value), '') FROM ${listed('findings')}
      UNION ALL SELECT '' WHERE CASE WHEN json_typeof(facts -> 'reports') = 'array' AND json_typeof(facts -> 'count') = 'number'
        THEN facts -> 'reporters' IS NULL AND (facts ->> 'count')::numeric > json_array_length(facts -> 'reports') END
    ) found (named) WHERE named IS NOT NULL;
  END $$`;

/** Entries cannot be changed, so their Melder stand beside them. Time, actor and action are repeated for the filters. */
const AUDIT_REPORTERS = `
  CREATE TABLE audit_reporters (
    reporter_id text NOT NULL,
    seq bigint NOT NULL,
    at timestamptz(3) NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    PRIMARY KEY (seq, reporter_id)
  );
  INSERT INTO audit_reporters
  SELECT reporter_id, seq, at, actor, action
  FROM audit_entries, reporters_of_entry(subject_type, subject_id, details) reporter_id;
  CREATE INDEX ON audit_reporters (reporter_id, seq) INCLUDE (at);
  CREATE INDEX ON audit_reporters (reporter_id, actor, seq);
  CREATE INDEX ON audit_reporters (reporter_id, action, seq);

  CREATE FUNCTION note_audit_reporters() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    INSERT INTO audit_reporters SELECT reporter_id, NEW.seq, NEW.at, NEW.actor, NEW.action
    FROM reporters_of_entry(NEW.subject_type, NEW.subject_id, NEW.details) reporter_id ON CONFLICT DO NOTHING;
    RETURN NULL;
  END $$;
  CREATE TRIGGER note_reporters AFTER INSERT ON audit_entries FOR EACH ROW EXECUTE FUNCTION note_audit_reporters()`;

/**
 * A small Melder's queue, without a look at the others'. It leaves out a report that goes well, and holds
 * the columns of all filters, since the reports in review lie all over the table.
 */
const QUEUE_INDEX = `
  CREATE INDEX review_queue_by_reporter ON reports (reporter_id, id) INCLUDE (state, fault, return_code, import_id, delivery_id)
  WHERE state IN ('invalid', 'rejected')`;

export class LimitedCallers1799000004000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [LIMITS, OWNERS, ENTRY_OWNERS, AUDIT_REPORTERS, QUEUE_INDEX]) await runner.query(sql);
  }

  /** An earlier release knows no limits, so limited users and tokens are shut out and not widened. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      UPDATE users SET disabled = true WHERE reporter_ids IS NOT NULL;
      UPDATE api_tokens SET revoked_at = coalesce(revoked_at, now()) WHERE reporter_ids IS NOT NULL;
      ALTER TABLE users DROP reporter_ids;
      ALTER TABLE api_tokens DROP reporter_ids;
      DROP INDEX review_queue_by_reporter;
      DROP TRIGGER note_reporters ON audit_entries;
      DROP TABLE audit_reporters;
      DROP FUNCTION note_audit_reporters, reporters_of_entry, reporter_of_finding, reporter_of`);
  }
}
