// The German and English name of each value that the API gives as a code. The UI, the exports and the evidence share them.
import type { Translated } from './values.js';

export type Names<Key extends string = string> = Readonly<Record<Key, readonly [de: string, en: string]>>;

/** Undefined if the table does not have the code. */
export function nameIn(names: Names, code: string): Translated | undefined {
  const pair = Object.hasOwn(names, code) ? names[code] : undefined;
  return pair && { de: pair[0], en: pair[1] };
}

export const REPORT_STATE_NAMES = {
  invalid: ['Ungültig', 'Invalid'],
  ready: ['Versandbereit', 'Ready'],
  batched: ['In Lieferung', 'Batched'],
  sent: ['Gesendet', 'Sent'],
  accepted: ['Angenommen', 'Accepted'],
  rejected: ['Abgelehnt', 'Rejected'],
  cancelled: ['Storniert', 'Cancelled'],
  replaced: ['Ersetzt', 'Replaced'],
  dismissed: ['Verworfen', 'Dismissed'],
} as const satisfies Names;

export const REPORT_KIND_NAMES = {
  iban: ['IBAN-Meldung', 'IBAN report'],
  leermeldung: ['Leermeldung', 'Leermeldung'],
  storno: ['Storno', 'Storno'],
} as const satisfies Names;

export const REPORT_FIELD_NAMES = {
  lastName: ['Nachname', 'Last name'],
  firstName: ['Vorname', 'First name'],
  idNr: ['IdNr', 'IdNr'],
  birthDate: ['Geburtsdatum', 'Date of birth'],
  iban: ['IBAN', 'IBAN'],
  bic: ['BIC', 'BIC'],
  blz: ['BLZ', 'BLZ'],
  account: ['Kontonummer', 'Account number'],
  kdOrdBegriff: ['Ordnungsbegriff', 'Reference'],
  reason: ['Leermeldungsgrund', 'Leermeldungsgrund'],
  refUuid: ['Zu stornierende MeldUUID', 'MeldUUID to cancel'],
  createdAt: ['Erstellungszeitpunkt', 'Time of creation'],
} as const satisfies Names;

export const ORIGIN_NAMES = {
  file: ['Datei', 'File'],
  submission: ['API', 'API'],
  correction: ['Korrektur', 'Correction'],
  resend: ['Erneutes Senden', 'Resend'],
  cancellation: ['Storno', 'Storno'],
  dropout: ['Leermeldung für Fehlende', 'Leermeldung for missing people'],
  'new-iban': ['Neue IBAN', 'New IBAN'],
  entry: ['Von Hand erfasst', 'Entered by hand'],
} as const satisfies Names;

export const DELIVERY_STATE_NAMES = {
  waiting: ['Wartet auf Freigabe', 'Waiting for release'],
  built: ['Erstellt', 'Built'],
  released: ['Freigegeben', 'Released'],
  staged: ['Hochgeladen', 'Uploaded'],
  sent: ['Gesendet', 'Sent'],
  acknowledged: ['Eingang bestätigt', 'Acknowledged'],
  answered: ['Beantwortet', 'Answered'],
  failed: ['Gescheitert', 'Failed'],
  withdrawn: ['Zurückgezogen', 'Withdrawn'],
} as const satisfies Names;

export const DELIVERY_FILE_NAMES = {
  xml: ['Meldedatei', 'Reports'],
  signature: ['Signatur', 'Signature'],
  feedback: ['Rückmeldung', 'Feedback'],
  answer: ['Antwort', 'Answer'],
  unreadable: ['Nicht lesbar', 'Unreadable'],
} as const satisfies Names;

export const VERDICT_NAMES = {
  accepted: ['angenommen', 'accepted'],
  rejected: ['abgelehnt', 'refused'],
  unclear: ['unklar', 'unclear'],
} as const satisfies Names;

export const FINDING_STATE_NAMES = {
  open: ['Offen', 'Open'],
  resolved: ['Behoben', 'Resolved'],
  dismissed: ['Abgeschlossen', 'Dismissed'],
} as const satisfies Names;

export const SEVERITY_NAMES = {
  error: ['Fehler', 'Error'],
  warning: ['Warnung', 'Warning'],
  info: ['Hinweis', 'Note'],
} as const satisfies Names;

export const CONVERSION_STATE_NAMES = {
  received: ['In Arbeit', 'In progress'],
  waiting: ['Wartet auf andere Banken', 'Waiting for other banks'],
  converted: ['Fertig', 'Done'],
  refused: ['Abgewiesen', 'Refused'],
} as const satisfies Names;

export const EDITION_SCOPE_NAMES = {
  extended: ['Mit IBAN-Regeln', 'With IBAN rules'],
  public: ['Ohne IBAN-Regeln', 'Without IBAN rules'],
  none: ['Nur Namen und BIC', 'Names and BICs only'],
} as const satisfies Names;

export const EDITION_STATE_NAMES = {
  current: ['In Gebrauch', 'In use'],
  expired: ['Abgelaufen, in Gebrauch', 'Expired, in use'],
  future: ['Künftig', 'Future'],
  superseded: ['Abgelöst', 'Superseded'],
  withdrawn: ['Zurückgezogen', 'Withdrawn'],
} as const satisfies Names;

export const BANK_CHANGE_NAMES = {
  added: ['Neu', 'Added'],
  removed: ['Entfallen', 'Removed'],
  changed: ['Geändert', 'Changed'],
} as const satisfies Names;

export const BANK_FIELD_NAMES = {
  blz: ['BLZ', 'BLZ'],
  name: ['Name', 'Name'],
  town: ['Ort', 'Town'],
  bic: ['BIC', 'BIC'],
  method: ['Prüfzifferverfahren', 'Check-digit method'],
  rule: ['IBAN-Regel', 'IBAN rule'],
  deletionAnnounced: ['Löschung angekündigt', 'Deletion announced'],
  deleted: ['Gelöscht', 'Deleted'],
  successor: ['Nachfolge-BLZ', 'Successor'],
} as const satisfies Names;

export const CERTIFICATE_STATE_NAMES = {
  valid: ['Gültig', 'Valid'],
  'ends-soon': ['Läuft bald ab', 'Ends soon'],
  ended: ['Abgelaufen', 'Expired'],
  'not-yet-valid': ['Noch nicht gültig', 'Not yet valid'],
  unreadable: ['Nicht lesbar', 'Unreadable'],
} as const satisfies Names;

export const JOB_NAMES = {
  'import-reports': ['Meldedateien einlesen', 'Import report files'],
  'send-reports': ['Meldungen senden', 'Send reports'],
  'fetch-answers': ['Antworten abholen', 'Fetch answers'],
  'check-deadlines': ['Fristen überwachen', 'Check deadlines'],
  convert: ['Dateien umstellen', 'Convert files'],
  'collect-replies': ['Antworten anderer Banken einlesen', "Collect other banks' replies"],
  'check-accounts': ['Gemeldete IBAN überwachen', 'Check the reported IBANs'],
  'check-directory': ['Bankleitzahlen überwachen', 'Check the directory'],
  retention: ['Daten nach Fristablauf löschen', 'Erase old data'],
  alerts: ['Benachrichtigungen senden', 'Send alerts'],
} as const satisfies Names;

export const ROLE_NAMES = {
  operator: ['Betrieb', 'Operator'],
  reviewer: ['Prüfung', 'Reviewer'],
  auditor: ['Revision', 'Auditor'],
  admin: ['Administration', 'Admin'],
} as const satisfies Names;

export const LOGIN_SOURCE_NAMES = {
  local: ['Passwort', 'Password'],
  oidc: ['Zentrale Anmeldung', 'Single sign-on'],
} as const satisfies Names;

export const TOKEN_STATE_NAMES = {
  active: ['Aktiv', 'Active'],
  expired: ['Abgelaufen', 'Expired'],
  revoked: ['Widerrufen', 'Revoked'],
} as const satisfies Names;

export const EDITION_DATES_NAMES = {
  stated: ['Laut Datei', 'Stated by the file'],
  given: ['Beim Import angegeben', 'Given at the import'],
  assumed: ['Angenommen', 'Assumed'],
} as const satisfies Names;

/** Why a delivery failed or was withdrawn. */
export const DELIVERY_CAUSE_NAMES = {
  'by-person': ['Von Hand zurückgezogen', 'Withdrawn by a person'],
  'stale-reports': ['Eine Meldung darin war überholt oder zu alt', 'A report in it was overtaken or too old'],
  'settings-changed': [
    'Das ELMA-Konto in den Einstellungen wurde geändert',
    'The ELMA account in the settings was changed',
  ],
  'answered-meanwhile': [
    'Eine Meldung darin wurde inzwischen beantwortet',
    'A report in it was answered meanwhile',
  ],
  adoption: ['Bei der Übernahme gesendeter Meldungen', 'At the adoption of sent reports'],
  'given-up': ['Aufgegeben, um neu zu senden', 'Given up, to be sent again'],
  'feedback-rejected': ['Von ELMA abgelehnt', 'Refused by ELMA'],
  'file-error': ['Vom BZSt als ganze Datei abgelehnt', 'Refused by the BZSt as a whole file'],
} as const satisfies Names;

export const CASE_VIEW_NAMES = {
  mine: ['Meine', 'Mine'],
  due: ['Fällige', 'Due'],
  unassigned: ['Nicht zugewiesen', 'Unassigned'],
} as const satisfies Names;

export const CASE_ORDER_NAMES = {
  oldest: ['Älteste zuerst', 'Oldest first'],
  newest: ['Neueste zuerst', 'Newest first'],
  due: ['Nach Fälligkeit', 'By due date'],
} as const satisfies Names;
