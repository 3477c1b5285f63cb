// A person with their current report, as the lists of people show them.
import { maskIban } from 'ibanwerk/accounts';
import type { ReportedPerson } from '../../../contract/index.js';
import { sqlList } from '../../../platform/database/sql.js';
import type { Column } from '../../../platform/http/table-file.js';
import { maskNumber, maskWithin } from '../../../platform/masks.js';
import { LIVE_STATES } from '../report.rules.js';

export type { ReportedPerson };

/** For SQL: the columns of `reports r` and `report_data d` that make a ReportedPerson. */
export const PERSON_COLUMNS = `r.id, r.reporter_id AS "reporterId", d.id_nr AS "idNr", d.last_name AS "lastName",
  d.first_name AS "firstName", d.kd_ord_begriff AS "kdOrdBegriff", d.iban`;

/**
 * For SQL: `reports r` with `report_data d` is the last word about its person. No Storno of it is under way, and no
 * newer report of any Melder is under way, accepted or cancelled.
 */
export const IS_CURRENT = `d.id_nr IS NOT NULL AND r.kind <> 'storno'
  AND NOT EXISTS (SELECT FROM reports WHERE ref_uuid = r.uuid AND state IN ${sqlList(LIVE_STATES)} OFFSET 0)
  AND NOT EXISTS (
    SELECT FROM report_data other WHERE other.id_nr = d.id_nr AND other.report_id <> r.id AND (
      SELECT (newer.created_at, newer.id) > (r.created_at, r.id) AND newer.kind <> 'storno'
        AND newer.state IN ${sqlList([...LIVE_STATES, 'cancelled'])}
      FROM reports newer WHERE newer.id = other.report_id) OFFSET 0)`;

export function maskedPerson<Person extends ReportedPerson>(person: Person): Person {
  const { idNr, iban, kdOrdBegriff } = person;
  return {
    ...person,
    idNr: idNr && maskNumber(idNr),
    iban: iban && maskIban(iban),
    kdOrdBegriff: kdOrdBegriff && maskWithin(kdOrdBegriff),
  };
}

export const PERSON_EXPORT: Column<ReportedPerson>[] = [
  ['Meldung', 'Report', (person) => person.id],
  ['Melder', 'Melder', (person) => person.reporterId],
  ['IdNr', 'IdNr', (person) => person.idNr],
  ['Nachname', 'Last name', (person) => person.lastName],
  ['Vorname', 'First name', (person) => person.firstName],
  ['KdOrdBegriff', 'KdOrdBegriff', (person) => person.kdOrdBegriff],
  ['IBAN', 'IBAN', (person) => person.iban],
];
