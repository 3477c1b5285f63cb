import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * A report or finding gets its row only when a reviewer first assigns it, sets a Wiedervorlage or writes a note.
 * A report's case hangs on its personal data, so whatever erases that data erases the notes too.
 */
const CASES = `
  CREATE TABLE cases (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    report_id bigint UNIQUE REFERENCES report_data ON DELETE CASCADE,
    finding_id bigint UNIQUE REFERENCES findings ON DELETE CASCADE,
    assignee text,
    follow_up_on date,
    CHECK ((report_id IS NULL) <> (finding_id IS NULL))
  );
  CREATE TABLE case_notes (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    case_id bigint NOT NULL REFERENCES cases ON DELETE CASCADE,
    author text NOT NULL,
    written_at timestamptz NOT NULL,
    text text NOT NULL
  );
  CREATE INDEX ON case_notes (case_id)`;

export class Cases1799000002000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(CASES);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE case_notes, cases');
  }
}
