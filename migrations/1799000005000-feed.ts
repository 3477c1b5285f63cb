import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A block is 16,384 consecutive ids. No row holds more than one block, so that each row is quick to rewrite. */
const noteChanges = (reports: string): string => `
  INSERT INTO report_changes
  SELECT reporter_id, id >> 14, range_agg(int8range(id, id + 1)) FROM ${reports} GROUP BY 1, 2`;

/** The reports that each statement has changed, as ranges of ids. Writers only append, so they never wait here. */
const CHANGES = `
  CREATE TABLE report_changes (
    reporter_id text NOT NULL,
    block bigint NOT NULL,
    report_ids int8multirange NOT NULL
  );

  CREATE FUNCTION note_report_changes() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    IF TG_OP = 'DELETE' THEN ${noteChanges('reports WHERE id = ANY(ARRAY(SELECT report_id FROM erased))')};
    ELSE ${noteChanges('changed')};
    END IF;
    RETURN NULL;
  END $$;
  CREATE TRIGGER feed_inserts AFTER INSERT ON reports REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION note_report_changes();
  CREATE TRIGGER feed_updates AFTER UPDATE ON reports REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION note_report_changes();
  CREATE TRIGGER feed_erasures AFTER DELETE ON report_data REFERENCING OLD TABLE AS erased
    FOR EACH STATEMENT EXECUTE FUNCTION note_report_changes()`;

/** Changes that have committed, in the order in which the feed gives them. A report is in the row of its last change. */
const FEED = `
  CREATE TABLE report_feed (
    number bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    stamp uuid NOT NULL DEFAULT gen_random_uuid(),
    reporter_id text NOT NULL,
    block bigint NOT NULL,
    report_ids int8multirange NOT NULL
  );
  CREATE INDEX ON report_feed (number) WHERE NOT isempty(report_ids);
  CREATE INDEX ON report_feed (block) WHERE NOT isempty(report_ids)`;

export class Feed1799000005000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [CHANGES, FEED, noteChanges('reports')]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP FUNCTION note_report_changes CASCADE; DROP TABLE report_feed, report_changes');
  }
}
