import type { MigrationInterface, QueryRunner } from 'typeorm';

const STORED_FILES = `
  CREATE TABLE stored_files (
    id uuid PRIMARY KEY,
    name text NOT NULL,
    size bigint NOT NULL,
    sha256 text NOT NULL,
    created_at timestamptz NOT NULL,
    erased_at timestamptz
  );
  CREATE TABLE stored_file_chunks (
    file_id uuid NOT NULL REFERENCES stored_files ON DELETE CASCADE,
    number integer NOT NULL,
    data bytea NOT NULL,
    PRIMARY KEY (file_id, number)
  );
  -- The chunks are compressed already.
  ALTER TABLE stored_file_chunks ALTER data SET STORAGE EXTERNAL;`;

const AUDIT_TRAIL = String.raw`
  CREATE TABLE audit_drafts (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at timestamptz(3) NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    subject_type text,
    subject_id text,
    details json NOT NULL
  );
  CREATE TABLE audit_entries (
    seq bigint PRIMARY KEY,
    at timestamptz(3) NOT NULL,
    actor text NOT NULL CHECK (actor <> ''),
    action text NOT NULL,
    subject_type text,
    subject_id text,
    details json NOT NULL,
    hash text NOT NULL
  );
  CREATE INDEX ON audit_entries (actor, seq);
  CREATE INDEX ON audit_entries (action, seq);
  CREATE INDEX ON audit_entries (subject_id, seq);
  CREATE INDEX ON audit_entries (at);

  -- A draft joins the chain as its transaction commits. So writers wait for each other only for that moment,
  -- however long they run, and the numbers have no gaps.
  CREATE FUNCTION chain_audit_draft() RETURNS trigger LANGUAGE plpgsql AS $$
  DECLARE
    head audit_entries;
    number bigint;
  BEGIN
    PERFORM pg_advisory_xact_lock(hashtextextended('audit trail', 0));
    SELECT * INTO head FROM audit_entries ORDER BY seq DESC LIMIT 1;
    number := coalesce(head.seq, 0) + 1;
    INSERT INTO audit_entries VALUES (
      number, NEW.at, NEW.actor, NEW.action, NEW.subject_type, NEW.subject_id, NEW.details,
      encode(sha256(convert_to(array_to_json(ARRAY[
        head.hash, number::text, to_char(NEW.at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
        NEW.actor, NEW.action, NEW.subject_type, NEW.subject_id, NEW.details::text
      ])::text, 'UTF8')), 'hex'));
    DELETE FROM audit_drafts WHERE id = NEW.id;
    RETURN NULL;
  END $$;
  CREATE CONSTRAINT TRIGGER chain AFTER INSERT ON audit_drafts DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION chain_audit_draft();

  CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    RAISE insufficient_privilege USING MESSAGE = 'the audit trail is append-only';
  END $$;
  CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
  ALTER TABLE audit_entries ENABLE ALWAYS TRIGGER append_only;`;

const FINDINGS = `
  CREATE TABLE findings (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind text NOT NULL,
    subject_type text NOT NULL,
    subject_id text NOT NULL,
    severity text NOT NULL DEFAULT 'error' CHECK (severity IN ('error', 'warning')),
    parameters jsonb NOT NULL DEFAULT '{}',
    state text NOT NULL DEFAULT 'open' CHECK (state IN ('open', 'resolved', 'dismissed')),
    raised_at timestamptz NOT NULL,
    settled_at timestamptz,
    settled_by text,
    note text,
    -- When the cause went away. Until then the same finding is not raised again, even if it was dismissed.
    cleared_at timestamptz
  );
  CREATE UNIQUE INDEX ON findings (subject_type, subject_id, kind) WHERE cleared_at IS NULL;
  CREATE INDEX ON findings (kind, severity, id) WHERE state = 'open';
  CREATE INDEX ON findings (state, id);
  CREATE TABLE finding_alerts (
    finding_id bigint NOT NULL REFERENCES findings ON DELETE CASCADE,
    channel text NOT NULL,
    PRIMARY KEY (finding_id, channel)
  );`;

const JOBS = `
  CREATE TABLE jobs (
    name text PRIMARY KEY,
    schedule text,
    next_run_at timestamptz,
    -- A run is due while more were requested than served. One run serves all requests made before its start.
    requested bigint NOT NULL DEFAULT 0,
    served bigint NOT NULL DEFAULT 0,
    started_at timestamptz,
    finished_at timestamptz,
    succeeded_at timestamptz,
    outcome text CHECK (outcome IN ('done', 'attention', 'failed'))
  );
  CREATE TABLE work_failures (
    worker text NOT NULL,
    row_id text NOT NULL,
    attempts integer NOT NULL,
    error text NOT NULL,
    retry_at timestamptz NOT NULL,
    PRIMARY KEY (worker, row_id)
  );`;

const INBOX_AND_OUTBOX = `
  CREATE TABLE inbox_receipts (
    id uuid PRIMARY KEY,
    stored boolean NOT NULL,
    received_at timestamptz NOT NULL
  );
  CREATE TABLE outbox_files (
    id uuid PRIMARY KEY,
    area text NOT NULL,
    owner text NOT NULL,
    name text NOT NULL,
    file_id uuid NOT NULL REFERENCES stored_files,
    -- The hidden file that holds the whole content and waits for its name.
    draft text,
    position bigint GENERATED ALWAYS AS IDENTITY
  );`;

export class Core1797000001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [STORED_FILES, AUDIT_TRAIL, FINDINGS, JOBS, INBOX_AND_OUTBOX]) await runner.query(sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Going back would drop the audit trail. Restore a backup instead.'));
  }
}
