/** The procedure's own limit (handbook 3.2). */
export const MOST_REPORTS_PER_FILE = 50_000;

/** The most days between a report's Erstellungszeitpunkt and its delivery (table 13, code 04). */
export const MOST_DAYS_TO_DELIVER = 42;

export const LEERMELDUNG_REASONS = ['AUFHE', 'IBMN'] as const;
export type LeermeldungReason = (typeof LEERMELDUNG_REASONS)[number];

interface Message {
  /** The Melder's own reference, which comes back in the answer. */
  readonly kdOrdBegriff: string | null;
  /** Erstellungszeitpunkt. Of two reports for one person, the BZSt keeps the later. */
  readonly createdAt: Date;
}

export interface Person {
  readonly idNr: string;
  /** `1970-04-03`, with zeros for what is unknown: `1970-04-00`, `1970-00-00`, `0000-00-00`. */
  readonly birthDate: string;
  readonly lastName: string;
  readonly firstName: string | null;
}

export interface IbanReport extends Message, Person {
  readonly kind: 'iban';
  readonly iban: string;
  readonly bic: string | null;
}

/** A Familienkasse reports that it has no account for a child. */
export interface Leermeldung extends Message, Person {
  readonly kind: 'leermeldung';
  readonly reason: LeermeldungReason;
}

/** Takes back an accepted report. */
export interface Storno extends Message {
  readonly kind: 'storno';
  /** The MeldUUID of that report, in lower case. */
  readonly refUuid: string;
}

export type Report = IbanReport | Leermeldung | Storno;

/** A report with the MeldUUID under which it is sent. */
export type IdentifiedReport = Report & { readonly meldUuid: string };

/** One text in both languages of the review UI. */
export interface Bilingual {
  readonly de: string;
  readonly en: string;
}
