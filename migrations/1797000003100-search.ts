import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A name as the letters a to z, so that Müller, Mueller and MULLER find each other in any locale. */
const SEARCH_KEY = `
  CREATE FUNCTION search_key(name text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT replace(replace(replace(
      regexp_replace(
        lower(replace(translate(normalize(name, NFD), 'ıŁłØøĐđẞ', 'illooddß'), 'ß', 'ss') COLLATE "C"),
        '[^a-z]', '', 'g'),
      'ae', 'a'), 'oe', 'o'), 'ue', 'u')
  $$`;

/** Those on `reports` leave out a report that goes well, so they cost its changes of state nothing. */
const INDEXES = {
  search_by_iban: 'report_data (iban)',
  search_by_reference: 'report_data (kd_ord_begriff) WHERE kd_ord_begriff IS NOT NULL',
  search_by_name:
    'report_data (search_key(last_name) COLLATE "C", search_key(first_name) COLLATE "C", birth_date)',
  review_queue: "reports (id) INCLUDE (state, fault) WHERE state IN ('invalid', 'rejected')",
  reports_by_fault: 'reports (fault, id) WHERE fault IS NOT NULL',
  reports_by_return_code: "reports (return_code, id) WHERE return_code <> '00'",
  reports_by_kind: "reports (kind, id) WHERE kind <> 'iban'",
};

export class Search1797000003100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SEARCH_KEY);
    for (const [name, on] of Object.entries(INDEXES)) await runner.query(`CREATE INDEX ${name} ON ${on}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`DROP INDEX ${Object.keys(INDEXES).join()}; DROP FUNCTION search_key`);
  }
}
