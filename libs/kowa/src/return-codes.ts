import type { Bilingual } from './report.js';

export interface ReturnCode {
  /** AllgRC. */
  readonly code: string;
  /** `duplicate`: the BZSt has processed a message of this MeldUUID before, with success. */
  readonly outcome: 'accepted' | 'rejected' | 'duplicate' | 'unknown';
  readonly meaning: Bilingual;
  readonly nextStep: Bilingual;
}

type Entry = Omit<ReturnCode, 'code'>;
type Texts = readonly [de: string, en: string];

function entry(outcome: Entry['outcome'], meaning: Texts, nextStep: Texts): Entry {
  return {
    outcome,
    meaning: { de: meaning[0], en: meaning[1] },
    nextStep: { de: nextStep[0], en: nextStep[1] },
  };
}

const NOTHING: Texts = ['Nichts zu tun.', 'Nothing to do.'];
const NEVER_SENT: Texts = [
  'ibanwerk sendet keine Löschmeldungen. Den Fall mit dem BZSt klären.',
  'ibanwerk sends no Löschmeldung. Ask the BZSt about it.',
];
const TOO_OLD: Texts = [
  'Zwischen Erstellung und Einlieferung lagen mehr als 42 Tage.',
  'More than 42 days passed between creation and delivery.',
];
const IN_FUTURE: Texts = [
  'Der Erstellungszeitpunkt liegt in der Zukunft.',
  'The timestamp is in the future.',
];
const UUID_KNOWN: Texts = [
  'Unter dieser UUID hat das BZSt schon eine Meldung verarbeitet.',
  'The BZSt has already processed a message under this UUID.',
];

const tooOld = entry('rejected', TOO_OLD, [
  'Prüfen, ob die Angaben noch gelten, und mit aktuellem Zeitpunkt neu senden.',
  'Check that the data is still right, and send it again with a current timestamp.',
]);
const inFuture = entry('rejected', IN_FUTURE, [
  'Uhr und Zeitzone des liefernden Systems prüfen und mit richtigem Zeitpunkt neu senden.',
  'Check the clock and time zone of the source system, and send it again with the right timestamp.',
]);
const uuidKnown = entry('duplicate', UUID_KNOWN, [
  'Nichts zu tun. Sie wurde früher angenommen, und das gilt weiter.',
  'Nothing to do. The report was accepted earlier, and stays accepted.',
]);

// prettier-ignore
/** Handbook, table 13. 0x and 1x answer a report, 2x a Storno, 4x a Löschmeldung. */
const ENTRIES: readonly (readonly [string, Entry])[] = [
  ['00', entry('accepted',
    ['Die Meldung ist angenommen und gilt, bis eine jüngere sie ablöst.', 'The report is accepted, and is in force until a newer one replaces it.'],
    NOTHING)],
  ['01', entry('rejected',
    ['Die IdNr ist ungültig oder passt nicht zum Geburtsdatum.', 'The IdNr is invalid or does not match the birth date.'],
    ['IdNr und Geburtsdatum mit den Unterlagen der Person abgleichen und korrigieren.', "Compare the IdNr and birth date with the person's documents, and correct them."])],
  ['02', entry('rejected',
    ['IBAN oder BIC ist falsch, oder zu einer ausländischen IBAN fehlt der BIC.', 'The IBAN or BIC is wrong, or a foreign IBAN lacks its BIC.'],
    ['IBAN und BIC prüfen und korrigieren.', 'Check the IBAN and BIC, and correct them.'])],
  ['03', entry('rejected',
    ['Das BZSt konnte das Konto dieser IdNr nicht zuordnen.', 'The BZSt could not verify that the account goes with this IdNr.'],
    ['Prüfen, ob das Konto zu dieser Person gehört. Wenn ja, beim BZSt nachfragen.', "Check that the account is this person's. If it is, ask the BZSt."])],
  ['04', tooOld],
  ['05', entry('rejected',
    ['Der Melder darf für diese Person nicht melden.', 'The Melder may not report for this person.'],
    ['Geburtsdatum prüfen: Banken melden Volljährige, Familienkassen Minderjährige.', 'Check the birth date: banks report adults, a Familienkasse reports minors.'])],
  ['06', entry('rejected',
    ['Eine Ausnahmebegründung fehlt, ist ungültig oder war nicht erlaubt.', 'An Ausnahmebegründung is missing, invalid or was not allowed.'],
    ['Über ELMA gibt es keine Ausnahmebegründung. Alter der Person prüfen und beim BZSt nachfragen.', "ELMA takes no Ausnahmebegründung. Check the person's age, and ask the BZSt."])],
  ['07', entry('rejected',
    ['Der Melder darf keine Leermeldung abgeben. Die letzte angenommene Meldung gilt weiter.', 'The Melder may not make a Leermeldung. The last accepted report is still in force.'],
    ['Leermeldungen sind Familienkassen vorbehalten. Eine irrtümliche Meldung stattdessen stornieren.', 'Only a Familienkasse makes a Leermeldung. To take back a mistaken report, send a Storno.'])],
  ['08', entry('rejected',
    ['Der Grund der Leermeldung ist ungültig. Die letzte angenommene Meldung gilt weiter.', 'The reason of the Leermeldung is invalid. The last accepted report is still in force.'],
    ['Den Grund prüfen. Bei IBMN die Einstellung kowa.ibmnValue mit dem amtlichen Schema abgleichen.', 'Check the reason. For IBMN, compare the setting kowa.ibmnValue with the official schema.'])],
  ['09', entry('rejected',
    ['Die Leermeldung ist eingegangen, bleibt aber wegen gespeicherter Daten ohne Wirkung.', 'The Leermeldung arrived, but has no effect because of data that the BZSt holds.'],
    ['Die letzte angenommene Meldung gilt weiter. Stammt sie von Ihnen und ist falsch, stornieren.', 'The last accepted report is still in force. If it is yours and wrong, send a Storno.'])],
  ['10', inFuture],
  ['11', entry('rejected',
    ['Dem BZSt liegt für diese Person eine jüngere Meldung vor.', 'The BZSt holds a newer report for this person.'],
    ['Meist ist nichts zu tun. Nur wenn dieses Konto heute gelten soll, mit aktuellem Zeitpunkt neu melden.', 'Usually nothing. Only if this account is the one that is right today, report it again with a current timestamp.'])],
  ['15', uuidKnown],
  ['20', entry('accepted',
    ['Das Storno ist angenommen. Die stornierte Meldung wird für Zahlungen nicht mehr genutzt.', 'The Storno is accepted. The cancelled report is no longer used for payments.'],
    NOTHING)],
  ['21', entry('rejected',
    ['Die RefUUID gehört zu keiner angenommenen Meldung dieses Melders.', 'The RefUUID names no accepted report of this Melder.'],
    ['RefUUID und Melder prüfen. Eine abgelehnte Meldung braucht kein Storno.', 'Check the RefUUID and the Melder. A rejected report needs no Storno.'])],
  ['22', entry('rejected',
    ['Die Meldung war schon storniert.', 'The report had been cancelled already.'],
    NOTHING)],
  ['23', tooOld],
  ['24', inFuture],
  ['25', uuidKnown],
  // No success of ours: we never ask for a deletion.
  ['40', entry('rejected', ['Alle Meldungen zur Person wurden gelöscht.', 'All reports for the person were deleted.'], NEVER_SENT)],
  ['41', entry('rejected', ['Die Person der Löschmeldung ist unbekannt.', 'The person of the Löschmeldung is unknown.'], NEVER_SENT)],
  ['42', entry('rejected', ['Der Melder darf zu dieser IdNr nichts löschen.', 'The Melder may not delete for this IdNr.'], NEVER_SENT)],
  ['43', entry('rejected', TOO_OLD, NEVER_SENT)],
  ['44', entry('rejected', IN_FUTURE, NEVER_SENT)],
  ['45', entry('rejected', UUID_KNOWN, NEVER_SENT)],
];

const UNKNOWN = entry(
  'unknown',
  [
    'Diesen Returncode kennt das Handbuch 01.00.00 nicht.',
    'Handbook 01.00.00 does not list this return code.',
  ],
  [
    'Die Meldung gilt nicht als angenommen. Die Bedeutung beim BZSt erfragen.',
    'The report does not count as accepted. Ask the BZSt what the code means.',
  ],
);

export const RETURN_CODES: readonly ReturnCode[] = ENTRIES.map(([code, texts]) => ({ code, ...texts }));

const BY_CODE = new Map(RETURN_CODES.map((known) => [known.code, known]));

/** Any code gets a description; one that the handbook lacks has the outcome `unknown`. */
export function describeReturnCode(code: string): ReturnCode {
  return BY_CODE.get(code) ?? { code, ...UNKNOWN };
}
