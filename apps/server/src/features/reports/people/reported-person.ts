// A person with their current report, as the lists of people show them.
import { maskIban } from 'ibanwerk/accounts';
import type { ReportedPerson } from '../../../contract/index.js';
import type { Column } from '../../../platform/http/table-file.js';
import { maskNumber, maskWithin } from '../../../platform/masks.js';

export type { ReportedPerson };

/** For SQL: the columns of `reports r` and `report_data d` that make a ReportedPerson. */
export const PERSON_COLUMNS = `r.id, r.reporter_id AS "reporterId", d.id_nr AS "idNr", d.last_name AS "lastName",
  d.first_name AS "firstName", d.kd_ord_begriff AS "kdOrdBegriff", d.iban`;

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
