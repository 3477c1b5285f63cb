import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * Release 0.1.0 recorded 15, 22 and 25 as rejections. They say that the BZSt has processed the report, or that the
 * target of a Storno is cancelled (handbook, table 13).
 */
const REPEATED_SUCCESSES = `
  WITH accepted AS (
    UPDATE reports SET state = 'accepted'
    WHERE state IN ('rejected', 'dismissed', 'replaced')
      AND (return_code IN ('15', '25') OR return_code = '22' AND kind = 'storno')
    RETURNING id
  ) SELECT array_agg(id ORDER BY id) AS ids FROM accepted HAVING count(*) > 0`;

const CANCELLED_TARGETS = `
  WITH cancelled AS (
    UPDATE reports target
    SET state = 'cancelled', successor_id = storno.id, settled_at = storno.answered_at, settled_by = author.actor
    FROM reports storno JOIN report_imports author ON author.id = storno.import_id
    WHERE storno.id = ANY($1::bigint[]) AND target.uuid = storno.ref_uuid AND target.state <> 'cancelled' RETURNING target.id)
  INSERT INTO audit_drafts (at, actor, action, details)
  SELECT now(), 'system', 'reports.codes-applied',
    json_build_object('accepted', cardinality($1::bigint[]), 'cancelled', count(*), 'reports', ($1::bigint[])[1:1000]::text[])
  FROM cancelled`;

/** The table of return codes that an answer put into the outbox, one for each Melder. Retention must find it. */
const RESULT_FILES = "ALTER TABLE downloads ADD result_file_ids uuid[] NOT NULL DEFAULT '{}'";

/** Accepted reports whose IBAN the bank directory or the table of changes has outdated. */
const OUTDATED_ACCOUNTS = 'CREATE TABLE outdated_accounts (report_id bigint PRIMARY KEY)';

export class Answers1798000002000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [RESULT_FILES, OUTDATED_ACCOUNTS]) await runner.query(sql);
    const [accepted] = (await runner.query(REPEATED_SUCCESSES)) as { ids: string[] }[];
    if (accepted) await runner.query(CANCELLED_TARGETS, [accepted.ids]);
  }

  /** The corrected states stay: release 0.1.0 reads them as they are. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE outdated_accounts; ALTER TABLE downloads DROP result_file_ids');
  }
}
