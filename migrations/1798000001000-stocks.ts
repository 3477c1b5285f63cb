import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A row that equals a stored report is not stored again. This column keeps the order in which the source said things. */
const REPEATED_ROWS = 'ALTER TABLE report_data ADD repeated_in_import bigint';

const origins = (more: string): string => `
  ALTER TABLE report_imports DROP CONSTRAINT report_imports_origin_check, ADD CONSTRAINT report_imports_origin_check
    CHECK (origin IN ('file', 'submission', 'correction', 'resend', 'cancellation'${more}))`;

/** The report in force of each person whom a whole stock lacks, with the import that first missed them. */
const DROPOUTS = `
  CREATE TABLE dropouts (
    report_id bigint PRIMARY KEY,
    reporter_id text NOT NULL,
    import_id bigint NOT NULL,
    settled_at timestamptz,
    settled_by text
  );
  CREATE INDEX ON dropouts (reporter_id, report_id) WHERE settled_at IS NULL`;

/** An empty or shrunken stock waits as an arrival. These say how many rows it has, how many people it lacks, and how to read it. */
const HELD_STOCKS =
  'ALTER TABLE report_arrivals ADD held_rows integer, ADD held_missing integer, ADD held_choice jsonb';

export class Stocks1798000001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [REPEATED_ROWS, origins(", 'dropout'"), DROPOUTS, HELD_STOCKS]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE report_arrivals DROP held_rows, DROP held_missing, DROP held_choice;
      DROP TABLE dropouts;
      UPDATE report_imports SET origin = 'correction' WHERE origin = 'dropout';
      ${origins('')};
      ALTER TABLE report_data DROP repeated_in_import`);
  }
}
