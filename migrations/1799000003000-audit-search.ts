import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The rows that an audit entry names in its details, each as type and id: `{report 113, report 115}`. */
const NAMED_ROWS = `
  CREATE FUNCTION rows_named_in(details json) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT array_agg(name) FROM (
      SELECT type || ' ' || id FROM unnest('{report, import, finding}'::text[]) type, json_array_elements_text(
        CASE json_typeof(details -> (type || 's')) WHEN 'array' THEN details -> (type || 's') END) id
      UNION ALL SELECT 'delivery ' || (details ->> 'delivery')) named (name)
    WHERE name IS NOT NULL
  $$;
  CREATE INDEX audit_named_rows ON audit_entries USING gin (rows_named_in(details)) WITH (fastupdate = off)`;

export class AuditSearch1799000003000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(NAMED_ROWS);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX audit_named_rows; DROP FUNCTION rows_named_in');
  }
}
