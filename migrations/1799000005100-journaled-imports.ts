import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Files that were imported after the backup of a restored database, as its journal tells. */
const ADOPTED_FILES = `
  CREATE TABLE adopted_files (
    reporter_id text NOT NULL,
    checksum text NOT NULL,
    PRIMARY KEY (reporter_id, checksum)
  )`;

/** Dropouts that a reviewer had settled, and whom an import has taken off the list. */
const RETURNED_DROPOUTS = `
  CREATE TABLE returned_dropouts (
    import_id bigint NOT NULL,
    report_id bigint NOT NULL,
    PRIMARY KEY (import_id, report_id)
  )`;

/** These find what has changed without a report going out. A report that goes well is in neither. */
const INDEXES = `
  CREATE INDEX repeated_reports ON report_data (repeated_in_import) WHERE repeated_in_import IS NOT NULL;
  CREATE INDEX replaced_by_earlier ON reports (settled_at) WHERE state = 'replaced' AND successor_id < id`;

export class JournaledImports1799000005100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [ADOPTED_FILES, RETURNED_DROPOUTS, INDEXES]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP INDEX repeated_reports, replaced_by_earlier; DROP TABLE adopted_files, returned_dropouts',
    );
  }
}
