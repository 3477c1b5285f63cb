// The German and English names of what an audit entry holds besides its action. The keys are stored: never rename one.
import { FINDING_PARAMETERS } from './finding-parameters.js';
import { JOB_NAMES, nameIn, type Names } from './value-names.js';
import type { Translated } from './values.js';

const ACTOR_NAMES = {
  system: ['System', 'system'],
  anonymous: ['Nicht angemeldet', 'Not logged in'],
} as const satisfies Names;

/** A user keeps their name. */
export function nameActor(actor: string): Translated {
  const de = actor.replace(/^cli:(.*)/s, '$1 (Kommandozeile)');
  return nameIn(ACTOR_NAMES, actor) ?? { de, en: actor };
}

/** What an audit entry or a finding can be about. */
export const SUBJECT_NAMES = {
  report: ['Meldung', 'Report'],
  import: ['Import', 'Import'],
  delivery: ['Lieferung', 'Delivery'],
  download: ['Datei von ELMA', 'File from ELMA'],
  finding: ['Befund', 'Finding'],
  reporter: ['Melder', 'Melder'],
  stock: ['Gesamtbestand', 'Full export'],
  arrival: ['Eingang', 'Arrival'],
  conversion: ['Umstellung', 'Conversion'],
  reply: ['Antwort einer Bank', 'Reply of a bank'],
  directory: ['Bankleitzahlen', 'Bank directory'],
  edition: ['Ausgabe', 'Edition'],
  'payment-file': ['Zahlungsdatei', 'Payment file'],
  user: ['Benutzer', 'User'],
  token: ['Token', 'Token'],
  role: ['Datenbankrolle', 'Database role'],
  list: ['Liste', 'List'],
  job: ['Lauf', 'Job'],
  work: ['Arbeitsschritt', 'Step of work'],
  file: ['Datei', 'File'],
  inbox: ['Eingangsordner', 'Inbox'],
  'inbox-file': ['Datei im Eingang', 'File in the inbox'],
  'elma-account': ['ELMA-Konto', 'ELMA account'],
} as const satisfies Names;

/** The lists that can be exported. */
export const LIST_NAMES = {
  reports: ['Meldungen', 'Reports'],
  'report-changes': ['Geänderte Meldungen', 'Changed reports'],
  review: ['Prüfliste', 'Review queue'],
  results: ['Returncodes', 'Return codes'],
  'new-ibans': ['Neue IBAN', 'New IBANs'],
  'turning-18': ['Bald volljährig', 'Turning 18'],
  dropouts: ['Fehlende Personen', 'Missing people'],
  imports: ['Importe', 'Imports'],
  deliveries: ['Lieferungen', 'Deliveries'],
  findings: ['Befunde', 'Findings'],
  conversions: ['Umstellungen', 'Conversions'],
  editions: ['Bankleitzahlen', 'Bank directory'],
  'payment-files': ['Zahlungsdateien', 'Payment files'],
  audit: ['Protokoll', 'Audit trail'],
  users: ['Benutzer', 'Users'],
  tokens: ['API-Token', 'API tokens'],
} as const satisfies Names;

/** Besides these lists, there are the records of one conversion and the changes of one edition. */
export type ListName = keyof typeof LIST_NAMES | `${'conversion' | 'edition'}-${string}`;

/** The folders of the inbox and the outbox. */
export const AREA_NAMES = {
  reports: LIST_NAMES.reports,
  conversions: LIST_NAMES.conversions,
  forwarding: ['Andere Banken', 'Other banks'],
} as const satisfies Names;

const ID_NAMES: Readonly<Record<string, Names>> = { list: LIST_NAMES, job: JOB_NAMES, inbox: AREA_NAMES };

/** Such as "Meldung 70" or "Liste Prüfliste". What has no name keeps its code. */
export function nameSubject(type: string, id: string): Translated {
  const kind = nameIn(SUBJECT_NAMES, type) ?? { de: type, en: type };
  if (type === 'directory' || type === 'elma-account' || type === id) return kind;
  const { de, en } = nameSubjectId(type, id);
  return { de: `${kind.de} ${de}`, en: `${kind.en} ${en}` };
}

export function nameSubjectId(type: string, id: string): Translated {
  const [, owner, number] = (type === 'list' && /^(conversion|edition)-(\d+)$/.exec(id)) || [];
  if (owner && number) return nameSubject(owner, number);
  return nameIn((Object.hasOwn(ID_NAMES, type) && ID_NAMES[type]) || {}, id) ?? { de: id, en: id };
}

/** What a check of the hash chain can find. */
export const CHAIN_FAULT_NAMES = {
  gap: ['Die Nummern der Einträge haben eine Lücke.', 'The numbers of the entries have a gap.'],
  altered: ['Ein Eintrag passt nicht zu seinem Hashwert.', 'An entry does not match its hash.'],
  'kept-missing': [
    'Kein Eintrag hat den aufbewahrten Hashwert: Einträge wurden entfernt oder neu geschrieben.',
    'No entry has the hash that was kept: entries were removed or rewritten.',
  ],
  'guard-off': [
    'Ein Trigger, der das Protokoll schützt, fehlt oder ist abgeschaltet.',
    'A trigger that guards the trail is missing or switched off.',
  ],
  'back-dated': [
    'Ein Eintrag ist auf eine Zeit lange vor einem früheren datiert.',
    'An entry is dated long before an earlier one.',
  ],
} as const satisfies Names;

export type ChainFault = keyof typeof CHAIN_FAULT_NAMES;

/**
 * Every detail that an audit entry can have. An export records its filters, so those are here too.
 * If a detail's values are codes, platform/http/detail-words.ts names them.
 */
export const AUDIT_DETAILS = {
  ...FINDING_PARAMETERS,
  token: SUBJECT_NAMES.token,
  source: ['Anmeldeweg', 'Way of login'],
  roles: ['Rollen', 'Roles'],
  limitedTo: ['Beschränkt auf Melder', 'Limited to Melder'],
  days: ['Tage', 'Days'],
  disabled: ['Gesperrt', 'Disabled'],
  passwordReset: ['Passwort neu gesetzt', 'Password reset'],

  file: SUBJECT_NAMES.file,
  files: ['Dateien', 'Files'],
  sha256: ['SHA-256', 'SHA-256'],
  format: ['Format', 'Format'],
  errors: ['Fehler', 'Errors'],

  reports: LIST_NAMES.reports,
  ready: ['Bereit', 'Ready'],
  invalid: ['Ungültig', 'Invalid'],
  unchanged: ['Unverändert', 'Unchanged'],
  known: ['Schon bekannt', 'Known'],
  replaced: ['Ersetzt', 'Replaced'],
  refused: ['Abgewiesen', 'Refused'],
  heldBack: ['Zurückgehalten', 'Held back'],
  accepted: ['Angenommen', 'Accepted'],
  cancelled: ['Storniert', 'Cancelled'],
  fields: ['Geänderte Felder', 'Changed fields'],
  filter: ['Auswahl', 'Selection'],
  findings: LIST_NAMES.findings,
  kinds: ['Arten', 'Kinds'],
  assignee: ['Zuständig', 'Assignee'],
  followUpOn: ['Wiedervorlage', 'Follow-up'],
  overrule: ['Trotz Storno oder Korrektur', 'Despite a Storno or correction'],

  delivery: SUBJECT_NAMES.delivery,
  authors: ['Erfasst von', 'Entered by'],
  how: ['Weg', 'Way'],
  verdict: ['Ergebnis', 'Verdict'],
  answers: ['Antworten', 'Answers'],
  requests: ['Meldedateien', 'Request files'],
  downloads: ['Dateien von ELMA', 'Files from ELMA'],
  added: ['Neu', 'Added'],
  omittedProblems: ['Nicht aufgeführte Fehler', 'Problems not listed'],
  newJournal: ['Journal neu begonnen', 'New journal started'],

  edition: SUBJECT_NAMES.edition,
  knowledge: ['Umfang', 'Scope'],
  dates: ['Herkunft der Gültigkeit', 'Source of the dates'],
  allowSmaller: ['Kleinere Ausgabe zugelassen', 'Smaller edition allowed'],
  records: ['Datensätze', 'Records'],
  forwarded: ['Weitergeleitet', 'Forwarded'],
  unanswered: ['Ohne Antwort', 'Unanswered'],
  repeats: ['Wiederholt Nr.', 'Repeats no.'],
  blz: ['BLZ', 'BLZ'],
  migration: ['Übertragung', 'Migration'],
  output: ['Übertragen', 'Migrated'],
  remainder: ['Nicht übertragen', 'Not migrated'],

  alsoIn: ['Auch enthalten in', 'Also in'],
  locked: ['Gesperrt aufbewahrt', 'Kept locked'],
  notes: ['Notizen', 'Notes'],
  settledBefore: ['Erledigt vor', 'Settled before'],
  backupOf: ['Sicherung vom', 'Backup of'],

  intact: ['Kette unversehrt', 'Chain intact'],
  entries: ['Geprüfte Einträge', 'Entries checked'],
  head: ['Letzter Hashwert', 'Last hash'],
  kept: ['Aufbewahrter Hashwert', 'Hash that was kept'],
  faults: ['Festgestellt', 'Found'],
  faultyEntry: ['Betroffener Eintrag', 'Entry at fault'],
  balanced: ['Abstimmung geht auf', 'Reconciliation adds up'],
  pdfSha256: ['SHA-256 des PDF', 'SHA-256 of the PDF'],
  workbookSha256: ['SHA-256 der Arbeitsmappe', 'SHA-256 of the workbook'],

  from: ['Von', 'From'],
  to: ['Bis', 'To'],
  answeredFrom: ['Beantwortet ab', 'Answered from'],
  answeredTo: ['Beantwortet bis', 'Answered to'],
  uuid: ['MeldUUID', 'MeldUUID'],
  language: ['Sprache', 'Language'],
  kind: ['Art', 'Kind'],
  origin: ['Herkunft', 'Origin'],
  severity: ['Schwere', 'Severity'],
  reporterId: SUBJECT_NAMES.reporter,
  reporters: SUBJECT_NAMES.reporter,
  scope: ['Nur diese Melder', 'Only these Melder'],
  importId: SUBJECT_NAMES.import,
  deliveryId: SUBJECT_NAMES.delivery,
  formerDeliveryId: ['Frühere Lieferung', 'Former delivery'],
  reportIds: LIST_NAMES.reports,
  returnCode: ['Returncode', 'Return code'],
  fault: ['Ursache', 'Cause'],
  against: ['Verglichen mit Ausgabe', 'Compared with edition'],
  role: ['Rolle', 'Role'],
  customer: ['Kunde', 'Customer'],
  actor: ['Wer', 'Who'],
  action: ['Was', 'What'],
  subjectType: ['Betrifft', 'Concerns'],
  view: ['Ansicht', 'View'],
  sort: ['Sortierung', 'Order'],
  subjectId: ['Kennung', 'Subject id'],
} as const satisfies Names;

export type AuditDetail = keyof typeof AUDIT_DETAILS;
