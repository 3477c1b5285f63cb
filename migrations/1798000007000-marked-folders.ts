import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The inboxes and outboxes that were given a marker file. */
export class MarkedFolders1798000007000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE marked_folders (path text PRIMARY KEY)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE marked_folders');
  }
}
