import type { MigrationInterface, QueryRunner } from 'typeorm';

/** One row, which tells a journal that is lost from one that was never begun. */
const JOURNAL = `
  CREATE TABLE journal (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    id uuid,
    restored boolean NOT NULL
  )`;

/** A file that holds an erased person, and is kept as other people's evidence. */
const LOCKED_FILES = 'ALTER TABLE stored_files ADD locked_at timestamptz';

export class Journal1798000003000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [JOURNAL, LOCKED_FILES]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE journal; ALTER TABLE stored_files DROP locked_at');
  }
}
