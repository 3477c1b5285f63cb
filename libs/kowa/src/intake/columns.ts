import type { TableSpec } from 'ibanwerk/files';

// prettier-ignore
/** The first name is the procedure's own. Case, blanks and punctuation do not matter. */
const COLUMNS = {
  idNr: ['IdNr', 'Steuer-ID', 'Steuer-IdNr', 'St.-IdNr.', 'Id-Nummer', 'Identifikationsnr.', 'Steuer-Identifikationsnr.', 'Identifikationsnummer', 'Steueridentifikationsnummer', 'Steuerliche Identifikationsnummer', 'Tax ID', 'Tax identification number', 'TIN'],
  birthDate: ['GebDt', 'Geburtsdatum', 'Geb.-Datum', 'Geb.-Dat.', 'Geburtstag', 'Geboren', 'Geboren am', 'Geb. am', 'Birth date', 'Date of birth', 'Birthday', 'DOB'],
  lastName: ['Nachname', 'Familienname', 'Zuname', 'Name', 'Last name', 'Family name', 'Surname'],
  firstName: ['Vorname', 'Vornamen', 'First name', 'First names', 'Given name', 'Given names', 'Forename'],
  iban: ['IBAN', 'IBAN-Nr.', 'IBAN-Nummer', 'Konto-IBAN'],
  bic: ['BIC', 'BIC-Code', 'SWIFT', 'SWIFT-Code', 'SWIFT-BIC', 'BIC/SWIFT'],
  blz: ['BLZ', 'Bankleitzahl', 'Bank code', 'Sort code'],
  account: ['Kontonummer', 'Konto', 'Konto-Nr.', 'Kto.', 'Kto.-Nr.', 'Account', 'Account number', 'Account no.'],
  kdOrdBegriff: ['KdOrdBegriff', 'Kundenordnungsbegriff', 'Ordnungsbegriff', 'Kundenreferenz', 'Referenz', 'Reference', 'Customer reference'],
  reason: ['Leermeldungsgrund', 'Leermeldung', 'Grund', 'Reason'],
  refUuid: ['RefUUID', 'Referenz-UUID', 'Storno-UUID', 'Storno', 'Reference UUID'],
  createdAt: ['Erstellungszeitpunkt', 'Erstellungsdatum', 'Erstellt', 'Erstellt am', 'Zeitpunkt', 'Zeitstempel', 'Created', 'Created at', 'Creation time', 'Timestamp'],
} as const;

export type ReportField = keyof typeof COLUMNS;

/** One row as text. An empty string stands for no value. */
export type RawReport = Readonly<Record<ReportField, string>>;

export const REPORT_FIELDS = Object.keys(COLUMNS) as readonly ReportField[];

/** The name under which a field appears in tables and in problems. */
export const fieldLabel = (field: ReportField): string => COLUMNS[field][0];

/** Spelled out, since a loop over the fields takes several times as long. */
export function rawReport(valueOf: (field: ReportField) => string): RawReport {
  return {
    idNr: valueOf('idNr'),
    birthDate: valueOf('birthDate'),
    lastName: valueOf('lastName'),
    firstName: valueOf('firstName'),
    iban: valueOf('iban'),
    bic: valueOf('bic'),
    blz: valueOf('blz'),
    account: valueOf('account'),
    kdOrdBegriff: valueOf('kdOrdBegriff'),
    reason: valueOf('reason'),
    refUuid: valueOf('refUuid'),
    createdAt: valueOf('createdAt'),
  };
}

const PERSON = ['idNr', 'birthDate', 'lastName'] as const;

export const REPORT_TABLE: TableSpec<ReportField> = {
  what: 'a table of reports',
  columns: COLUMNS,
  required: [[...PERSON, 'iban'], [...PERSON, 'blz', 'account'], [...PERSON, 'reason'], ['refUuid']],
  accountLike: true,
};
