import { changedField, type ChangedField } from '../../../contract/index.js';

/** For SQL: joins the report with this id as `name`, and its personal data as `name_data`. */
export const joinReport = (name: string, id: string): string => `
  LEFT JOIN LATERAL (SELECT * FROM reports WHERE id = ${id} OFFSET 0) ${name} ON true
  LEFT JOIN LATERAL (SELECT * FROM report_data WHERE report_id = ${id} OFFSET 0) ${name}_data ON true`;

const stored =
  (column: string) =>
  (name: string): string =>
    `${name}_data.${column}`;

/** The SQL for each field's value, given the name under which `joinReport` has joined the report. */
const VALUES: Record<ChangedField, (name: string) => string> = {
  idNr: stored('id_nr'),
  birthDate: stored('birth_date'),
  lastName: stored('last_name'),
  firstName: stored('first_name'),
  // A refused row that gave BLZ and account number shows those, since its stored IBAN is only a proposal.
  iban: (name) => `CASE WHEN ${name}_data.fields ->> 'iban' = ''
    THEN nullif(concat_ws(' / ', ${name}_data.fields ->> 'blz', ${name}_data.fields ->> 'account'), ' / ')
    ELSE ${name}_data.iban END`,
  bic: stored('bic'),
  reason: stored('reason'),
  kdOrdBegriff: stored('kd_ord_begriff'),
  refUuid: (name) => `${name}.ref_uuid::text`,
  createdAt: (name) => `to_char(${name}.created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
};

/** For SQL: a row for each field, with its value in the joined reports `old` and `new`. */
export const COMPARED_FIELDS = `(VALUES ${changedField.options
  .map((field, place) => `(${place}, '${field}', ${VALUES[field]('old')}, ${VALUES[field]('new')})`)
  .join(', ')}) compared (place, field, before, after)`;
