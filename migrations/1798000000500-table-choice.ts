import type { MigrationInterface, QueryRunner } from 'typeorm';

const KINDS =
  "'input', 'own', 'foreign', 'cover-note', 'attention', 'refusal', 'request', 'register', 'reply'";

const allowKinds = (kinds: string): string => `
  ALTER TABLE conversion_files DROP CONSTRAINT conversion_files_kind_check,
    ADD CONSTRAINT conversion_files_kind_check CHECK (kind IN (${kinds}))`;

/** What was chosen and what was read of a list, and the number that the files of an answer share in the outbox. */
export class TableChoice1798000000500 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE conversions ADD choice json, ADD variant text, ADD reading json,
        ADD passed_over integer NOT NULL DEFAULT 0, ADD changed integer, ADD outbox_number integer`);
    await runner.query(allowKinds(`${KINDS}, 'reply-note', 'renamed-note'`));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query("DELETE FROM conversion_files WHERE kind IN ('reply-note', 'renamed-note')");
    await runner.query(allowKinds(KINDS));
    await runner.query(`
      ALTER TABLE conversions DROP choice, DROP variant, DROP reading, DROP passed_over, DROP changed,
        DROP outbox_number`);
  }
}
