import { normalizeIban } from 'ibanwerk/accounts';
import { rows, type Tx } from '../../../platform/database/sql.js';
import type { Call, Reply } from '../../../platform/http/endpoint.js';
import { whereClause, type Condition } from '../../../platform/http/paging.js';
import { maskWithin } from '../../../platform/masks.js';
import { found } from '../../../platform/refusal.js';
import type { Scope } from '../../../platform/scope.js';
import { masked, readDetails } from '../report-rows.js';
import type { Reporters } from '../report.rules.js';
import { NAME_ORDER, byPartsOfName, byWholeName, namesIn } from './name-search.js';
import { readLinked } from './person-reports.queries.js';
import { lastVersionOf, personKeyOf } from './person.rules.js';
import { candidatesInSmallScope } from './small-scope.queries.js';

const MAX_PEOPLE = 50;

/** A limited search passes many reports of other Melder for each of its own, so it stops soon after a full page. */
const reportsPerReading = (scope: Scope): number => (scope ? MAX_PEOPLE + 10 : 200);

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Asked as yes or no. A comparison with the subquery would be taken for rarely true, and all matches would be sorted. */
const IN_SCOPE = '(SELECT reporter_id = ANY(?) FROM reports WHERE id = report_id)';

/** One way to read the words, with the order in which an index gives its matches, if it has one. */
interface Reading {
  readonly where: readonly Condition[];
  readonly order?: string;
}

type Search = Call<'searchPeople'>['body'];

const exactly = (...where: Condition): Reading => ({ where: [where], order: 'report_id DESC' });

async function readings(
  tx: Tx,
  text: string,
  birthDate: string | undefined,
  scope: Scope,
): Promise<Reading[]> {
  const reference = exactly('kd_ord_begriff = ANY(?)', [text, text.toUpperCase(), text.toLowerCase()]);
  if (UUID.test(text))
    return [exactly('report_id = (SELECT id FROM reports WHERE uuid = ?)', text), reference];
  if (/\d/.test(text))
    return [
      exactly('id_nr = ?', text.replace(/[\s/.-]/g, '')),
      exactly('iban = ?', normalizeIban(text)),
      reference,
    ];
  const names = namesIn(text);
  const parts = await byPartsOfName(tx, names, birthDate);
  const [only] = names.length === 1 && !birthDate ? names : [];
  const narrowed = only && !only.first ? [await candidatesInSmallScope(tx, scope, only.last)] : [];
  return [
    reference,
    ...names.map((name) => ({ where: [...byWholeName(name), ...narrowed], order: NAME_ORDER })),
    ...(parts ? [{ where: [parts] }] : []),
  ];
}

/**
 * Hoping to meet enough matches soon, the planner would read the whole table for a reading without an order.
 * A materialized query is planned for all its rows, and is still read only up to the limit.
 */
function matching(where: string, order: string | undefined, most: number): string {
  const limit = `LIMIT ${most}`;
  if (order) return `SELECT report_id AS id FROM report_data WHERE ${where} ORDER BY ${order} ${limit}`;
  return `WITH matches AS MATERIALIZED (SELECT report_id, last_name, first_name FROM report_data WHERE ${where})
    SELECT report_id AS id FROM (SELECT * FROM matches ${limit}) first ORDER BY ${NAME_ORDER}`;
}

/** The reports that fit, the best reading first. */
async function findReports(
  tx: Tx,
  { text, birthDate }: Search,
  scope: Scope,
): Promise<{ ids: string[]; cut: boolean }> {
  const ids: string[] = [];
  const most = reportsPerReading(scope);
  let cut = false;
  for (const { where, order } of await readings(tx, text.normalize('NFC'), birthDate, scope)) {
    // The parts of names come last, so their matches would not be shown.
    if (cut && !order) break;
    const { sql, values } = whereClause([
      ...where,
      ['birth_date = ?', birthDate],
      [IN_SCOPE, scope ?? undefined],
    ]);
    const matches = await rows<{ id: string }>(tx, matching(sql, order, most), values);
    ids.push(...matches.map(({ id }) => id));
    cut ||= matches.length === most;
  }
  return { ids, cut };
}

/** For each person, the newest report that fits. A report whose IdNr was corrected is shown by its correction. */
async function newestOfEach(
  tx: Tx,
  ids: readonly string[],
): Promise<{ id: string; byFormerIdNr: boolean }[]> {
  const linked = await readLinked(tx, ids);
  const people = new Map<string, { id: string; byFormerIdNr: boolean }>();
  for (const match of ids.map((id) => found(linked.get(id)))) {
    const [key, last] = [personKeyOf(match, linked), lastVersionOf(match, linked)];
    const { id } = last.idNr === match.idNr ? match : last;
    const other = people.get(key);
    people.set(key, {
      id: other && BigInt(other.id) > BigInt(id) ? other.id : id,
      byFormerIdNr: id !== match.id && (other?.byFormerIdNr ?? true),
    });
  }
  return [...people.values()];
}

export async function searchPeople(
  tx: Tx,
  search: Search,
  reporters: Reporters,
  scope: Scope,
): Promise<Reply<'searchPeople'>> {
  const { ids, cut } = await findReports(tx, search, scope);
  const people = await newestOfEach(tx, ids);
  const shown = people.slice(0, MAX_PEOPLE);
  const reports = await readDetails(
    tx,
    shown.map(({ id }) => id),
  );
  const items = shown.map(({ id, byFormerIdNr }) => {
    const row = found(reports.find((report) => report.id === id));
    return { ...masked(row, reporters), birthDate: row.birthDate && maskWithin(row.birthDate), byFormerIdNr };
  });
  return { items, more: cut || people.length > MAX_PEOPLE };
}
