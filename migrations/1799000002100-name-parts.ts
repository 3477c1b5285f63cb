import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Blanks, hyphens, dashes, apostrophes and other marks between the parts of a name. */
const BETWEEN_PARTS = String.raw`[ .,/(''\u00a0\u2010-\u2015\u2019-]`;

/** The parts of a name, with a blank between them. Each is spelt as `search_key` would spell it. */
const NAME_WORDS = `
  CREATE FUNCTION name_words(name text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN replace(replace(replace(
    regexp_replace(
      lower(replace(translate(
        normalize(regexp_replace(left(coalesce(name, ''), 200), '${BETWEEN_PARTS}', ' ', 'g'), NFD),
        'ıŁłØøĐđẞ', 'illooddß'), 'ß', 'ss') COLLATE "C"),
      '[^a-z ]', '', 'g'),
    'ae', 'a'), 'oe', 'o'), 'ue', 'u')`;

/** The entries of the index: each part of the last name, each of the first name after a `+`, and the birth date. */
const NAME_PARTS = `
  CREATE FUNCTION name_parts(last_name text, first_name text, birth_date text) RETURNS tsvector
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN array_to_tsvector(array_remove(array_remove(
    string_to_array(name_words(last_name) || replace(' ' || name_words(first_name), ' ', ' +'), ' ')
      || ('=' || left(coalesce(birth_date, ''), 10)), ''), '+'))`;

const HAS_PARTS = `
  CREATE FUNCTION has_parts(name text) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN name ~ '${BETWEEN_PARTS}'`;

/** `search_by_name` finds a name by its start. So only names of several parts need entries here, and slow an import. */
const INDEX = `
  CREATE INDEX search_by_name_parts ON report_data USING gin (name_parts(last_name, first_name, birth_date))
  WHERE has_parts(last_name) OR has_parts(first_name)`;

export class NameParts1799000002100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [NAME_WORDS, NAME_PARTS, HAS_PARTS, INDEX]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX search_by_name_parts; DROP FUNCTION name_parts, name_words, has_parts');
  }
}
