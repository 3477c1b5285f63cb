import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The attempts at a step that have begun and not ended, and the mark of a step that has ended the process too often. */
export class Attempts1798000005000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE work_attempts (id uuid PRIMARY KEY, worker text NOT NULL, row_id text NOT NULL);
      ALTER TABLE work_failures ADD set_aside boolean NOT NULL DEFAULT false`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE work_attempts; ALTER TABLE work_failures DROP set_aside');
  }
}
