import type { MigrationInterface, QueryRunner } from 'typeorm';

/** But for its withdrawal an edition never changes, so a node may keep its banks in memory. */
const EDITIONS = `
  CREATE TABLE directory_editions (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL,
    sha256 text NOT NULL,
    knowledge text NOT NULL CHECK (knowledge IN ('extended', 'public')),
    valid_from date NOT NULL,
    valid_until date NOT NULL CHECK (valid_until >= valid_from),
    dates text NOT NULL CHECK (dates IN ('stated', 'given', 'assumed')),
    bank_count integer NOT NULL,
    banks json NOT NULL,
    imported_at timestamptz NOT NULL,
    imported_by text NOT NULL,
    withdrawn_at timestamptz
  )`;

/** A row that repeats another has no result of its own. Only the two lists of problems may quote a file. */
const CONVERSIONS = `
  CREATE TABLE conversions (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    state text NOT NULL DEFAULT 'received' CHECK (state IN ('received', 'waiting', 'converted', 'refused')),
    customer text,
    file_id uuid NOT NULL REFERENCES stored_files,
    sha256 text NOT NULL,
    received_at timestamptz NOT NULL,
    received_by text NOT NULL,
    finished_at timestamptz,
    repeats bigint REFERENCES conversions,
    edition_id bigint REFERENCES directory_editions,
    basis json,
    -- A hash of all that the answer depends on, apart from the file.
    policy text,
    records integer NOT NULL DEFAULT 0,
    codes json NOT NULL DEFAULT '{}',
    unchanged boolean NOT NULL DEFAULT false,
    problems json NOT NULL DEFAULT '[]',
    omitted_problems integer NOT NULL DEFAULT 0,
    omitted_records integer NOT NULL DEFAULT 0,
    forwarding_id text UNIQUE,
    deadline timestamptz,
    asked json NOT NULL DEFAULT '[]',
    reply_problems json NOT NULL DEFAULT '[]',
    -- What a waiting conversion is to do next: look at new replies, or stop waiting.
    due text CHECK (due IN ('collect', 'close'))
  );
  CREATE INDEX ON conversions (state, id);
  CREATE INDEX ON conversions (sha256);
  CREATE INDEX ON conversions (repeats) WHERE repeats IS NOT NULL;

  CREATE TABLE conversion_files (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    conversion_id bigint NOT NULL REFERENCES conversions ON DELETE CASCADE,
    file_id uuid NOT NULL REFERENCES stored_files,
    kind text NOT NULL CHECK (kind IN (
      'input', 'own', 'foreign', 'cover-note', 'attention', 'refusal', 'request', 'register', 'reply')),
    UNIQUE (conversion_id, file_id)
  )`;

/** Records that need attention. Account and IBAN are stored masked; the reference may be a name. */
const RECORDS = `
  CREATE TABLE conversion_records (
    conversion_id bigint NOT NULL REFERENCES conversions ON DELETE CASCADE,
    id bigint GENERATED ALWAYS AS IDENTITY,
    line integer NOT NULL,
    reference text NOT NULL,
    blz text NOT NULL,
    account text NOT NULL,
    code text NOT NULL,
    reason_de text NOT NULL,
    reason_en text NOT NULL,
    iban text,
    bic text,
    PRIMARY KEY (conversion_id, id)
  )`;

/** Another bank's file from the inbox. */
const REPLIES = `
  CREATE TABLE forwarding_replies (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    sender text NOT NULL,
    file_id uuid NOT NULL REFERENCES stored_files,
    received_at timestamptz NOT NULL,
    handled_at timestamptz,
    note_file_id uuid REFERENCES stored_files
  );
  CREATE INDEX ON forwarding_replies (id) WHERE handled_at IS NULL`;

/** Whatever quotes a payment file is itself a stored file, so erasing those erases all personal data. */
const PAYMENT_FILES = `
  CREATE TABLE payment_files (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    file_id uuid NOT NULL REFERENCES stored_files,
    report_file_id uuid NOT NULL REFERENCES stored_files,
    mandates_file_id uuid REFERENCES stored_files,
    format text NOT NULL,
    title text NOT NULL,
    count integer NOT NULL,
    total text NOT NULL,
    errors integer NOT NULL,
    warnings integer NOT NULL,
    uploaded_at timestamptz NOT NULL,
    uploaded_by text NOT NULL
  );

  CREATE TABLE payment_migrations (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    payment_file_id bigint NOT NULL REFERENCES payment_files ON DELETE CASCADE,
    target text NOT NULL CHECK (target IN ('sepa', 'supa', 'dtaus')),
    edition_id bigint REFERENCES directory_editions,
    tallies json NOT NULL,
    report_file_id uuid NOT NULL REFERENCES stored_files,
    file_ids uuid[] NOT NULL,
    made_at timestamptz NOT NULL,
    made_by text NOT NULL
  );
  CREATE INDEX ON payment_migrations (payment_file_id)`;

export class Conversions1797000003200 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [EDITIONS, CONVERSIONS, RECORDS, REPLIES, PAYMENT_FILES]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE payment_migrations, payment_files, forwarding_replies, conversion_records, conversion_files,
        conversions, directory_editions`);
  }
}
