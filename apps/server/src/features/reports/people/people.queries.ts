import { normalizeIban } from 'ibanwerk/accounts';
import { rows, type Tx } from '../../../platform/database/sql.js';
import type { Call, Reply } from '../../../platform/http/endpoint.js';
import { whereClause, type Condition } from '../../../platform/http/paging.js';
import { maskWithin } from '../../../platform/masks.js';
import { inScope, type Scope } from '../../../platform/scope.js';
import { masked, readDetails, type DetailRow } from '../report-rows.js';
import type { Reporters } from '../report.rules.js';

const MAX_PEOPLE = 50;
const MAX_REPORTS_PER_READING = 200;
const MAX_NAME_PARTS = 6;

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LAST_NAME = 'search_key(last_name) COLLATE "C"';
const FIRST_NAME = 'search_key(first_name) COLLATE "C"';
const REPORTER = '(SELECT reporter_id FROM reports WHERE id = report_id)';

/** One way to read the words, with the order in which an index gives its matches. */
interface Reading {
  readonly where: readonly Condition[];
  readonly order: string;
}

const exactly = (...where: Condition): Reading => ({ where: [where], order: 'report_id DESC' });
const byName = (...where: Condition[]): Reading => ({ where, order: `${LAST_NAME}, ${FIRST_NAME}` });

/** Keys hold a to z only, and `{` comes after z. */
function startsWith(key: string, text: string): Condition {
  return [
    `search_key(?) <> '' AND ${key} >= search_key(?) AND ${key} < search_key(?) || '{'`,
    text,
    text,
    text,
  ];
}

/** Without a comma, the last name may be the first words, the last ones, or all. */
function nameReadings(text: string): Reading[] {
  const fullName = (last: string, first: string): Reading =>
    byName([`${LAST_NAME} = search_key(?)`, last], startsWith(FIRST_NAME, first));
  const [last = '', first = ''] = text.split(',');
  if (first.trim()) return [fullName(last, first)];
  const parts = last.trim().split(/\s+/).slice(0, MAX_NAME_PARTS);
  const splits = parts.slice(1).flatMap((_, at) => {
    const [left, right] = [parts.slice(0, at + 1).join(' '), parts.slice(at + 1).join(' ')];
    return [fullName(left, right), fullName(right, left)];
  });
  return [byName(startsWith(LAST_NAME, last)), ...splits];
}

function readings(text: string): Reading[] {
  const reference = exactly('kd_ord_begriff = ANY(?)', [text, text.toUpperCase(), text.toLowerCase()]);
  if (UUID.test(text))
    return [exactly('report_id = (SELECT id FROM reports WHERE uuid = ?)', text), reference];
  if (!/\d/.test(text)) return [reference, ...nameReadings(text)];
  return [
    exactly('id_nr = ?', text.replace(/[\s/.-]/g, '')),
    exactly('iban = ?', normalizeIban(text)),
    reference,
  ];
}

export async function searchPeople(
  tx: Tx,
  { text, birthDate }: Call<'searchPeople'>['body'],
  reporters: Reporters,
  scope: Scope,
): Promise<Reply<'searchPeople'>> {
  const ids: string[] = [];
  let cut = false;
  for (const { where, order } of readings(text.normalize('NFC'))) {
    const { sql, values } = whereClause([...where, ['birth_date = ?', birthDate], inScope(REPORTER, scope)]);
    const found = await rows<{ id: string }>(
      tx,
      `SELECT report_id AS id FROM report_data WHERE ${sql} ORDER BY ${order} LIMIT ${MAX_REPORTS_PER_READING}`,
      values,
    );
    ids.push(...found.map(({ id }) => id));
    cut ||= found.length === MAX_REPORTS_PER_READING;
  }
  const people = newestOfEach(await readDetails(tx, ids)).sort(
    (a, b) => ids.indexOf(a.id) - ids.indexOf(b.id),
  );
  return {
    items: people
      .slice(0, MAX_PEOPLE)
      .map((row) => ({ ...masked(row, reporters), birthDate: row.birthDate && maskWithin(row.birthDate) })),
    more: cut || people.length > MAX_PEOPLE,
  };
}

/** A report without an IdNr is a person of its own. */
function newestOfEach(newestFirst: readonly DetailRow[]): DetailRow[] {
  return [...new Map(newestFirst.toReversed().map((row) => [row.idNr ?? row.uuid, row])).values()];
}
