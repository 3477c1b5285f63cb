import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A Storno can be dismissed, and then has two reasons: `note` is left for that of the dismissal. */
const CANCEL_REASON = `
  ALTER TABLE report_data ADD cancel_reason text;
  UPDATE report_data SET cancel_reason = note, note = NULL
  FROM reports WHERE note IS NOT NULL AND id = report_id AND state <> 'dismissed'`;

/** The note on an oversized file quotes its name, so retention must be able to find it. */
const INBOX_NOTE = 'ALTER TABLE inbox_receipts ADD note_file_id uuid REFERENCES stored_files';

export class Notes1797000004000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [CANCEL_REASON, INBOX_NOTE]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE inbox_receipts DROP note_file_id;
      UPDATE report_data SET note = cancel_reason WHERE note IS NULL AND cancel_reason IS NOT NULL;
      ALTER TABLE report_data DROP cancel_reason`);
  }
}
