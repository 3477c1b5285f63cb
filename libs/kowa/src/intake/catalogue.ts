import type { Bilingual } from '../report.js';

export interface Check {
  /** What the BZSt would answer. `file`: the schema would fail the whole file. Null: no rejection is foreseen. */
  readonly draws: string | null;
  readonly cause: Bilingual;
  readonly nextStep: Bilingual;
}

type Texts = readonly [de: string, en: string];

function check(draws: Check['draws'], cause: Texts, nextStep: Texts): Check {
  return { draws, cause: { de: cause[0], en: cause[1] }, nextStep: { de: nextStep[0], en: nextStep[1] } };
}

const FROM_DOCUMENTS: Texts = [
  'Mit den Unterlagen der Person abgleichen und korrigieren.',
  "Compare it with the person's documents, and correct it.",
];
const FROM_ACCOUNT: Texts = [
  'Mit den Kontounterlagen abgleichen und korrigieren.',
  'Compare it with the account records, and correct it.',
];
const FULL_DATE: Texts = [
  'Das Datum als TT.MM.JJJJ oder JJJJ-MM-TT angeben.',
  'Write the date as DD.MM.YYYY or YYYY-MM-DD.',
];
const UNLESS_IT_HOLDS: Texts = [
  'Gilt das Konto doch, erneut senden. Sonst verwerfen und das Quellsystem berichtigen.',
  'If the account is right after all, send the row again. Otherwise dismiss the row, and fix the source system.',
];
const NOTHING: Texts = [
  'Nichts zu tun; die Zeile kann verworfen werden.',
  'Nothing to do; the row can be dismissed.',
];

// prettier-ignore
/** Every check before sending, by the code of its problem. */
export const CHECKS = {
  'unreadable-row': check(null,
    ['Die Zeile lässt sich nicht sicher in Felder zerlegen.', 'The row cannot be split into fields with certainty.'],
    ['Trennzeichen und Anführungszeichen prüfen, oder die Werte neu eingeben.', 'Check its delimiters and quotation marks, or enter the values again.']),
  'missing-value': check('file',
    ['Eine Pflichtangabe fehlt.', 'A required value is missing.'],
    ['Die Angabe ergänzen.', 'Add the value.']),
  'spoiled-by-spreadsheet': check(null,
    ['Eine Tabellenkalkulation hat den Wert verändert.', 'A spreadsheet has changed the value.'],
    ['Den Wert aus dem Quellsystem holen und die Spalte als Text formatieren.', 'Fetch the value from the source system, and format the column as text.']),
  'idnr-invalid': check('01',
    ['Die IdNr hat eine falsche Länge, Ziffernfolge oder Prüfziffer.', 'The IdNr has a wrong length, pattern of digits or check digit.'],
    FROM_DOCUMENTS),
  'idnr-test-number': check('01',
    ['Eine IdNr mit führender 0 ist eine Testnummer und gilt nur in der Umgebung TEST.', 'An IdNr with a leading 0 is a test number, valid only in the environment TEST.'],
    ['Die echte IdNr eintragen oder die Zeile verwerfen.', 'Enter the real IdNr, or dismiss the row.']),
  'birth-date-invalid': check('01',
    ['Das Geburtsdatum ist kein Datum oder liegt vor 1880 oder in der Zukunft.', 'The birth date is not a date, or is before 1880 or in the future.'],
    ['Korrigieren. Unbekannte Teile als 00 angeben, etwa 00.00.1970.', 'Correct it. Write 00 for what is unknown, as in 00.00.1970.']),
  'two-digit-year': check(null,
    ['Das Jahr hat nur zwei Ziffern, das Jahrhundert ist offen.', 'The year has only two digits, so the century is unknown.'],
    FULL_DATE),
  'ambiguous-date': check(null,
    ['Das Datum lässt sich auf zwei Arten lesen.', 'The date can be read in two ways.'],
    FULL_DATE),
  'text-too-long': check('file',
    ['Der Text ist länger als erlaubt: Nachname 45, Vorname 35, KdOrdBegriff 40 Zeichen.', 'The text is longer than allowed: Nachname 45, Vorname 35, KdOrdBegriff 40 characters.'],
    ['Selbst kürzen, etwa um weitere Vornamen. ibanwerk kürzt nie.', 'Shorten the text yourself, for example by leaving out middle names. ibanwerk never truncates a text.']),
  'text-characters': check('file',
    ['Der Text enthält Zeichen, die DIN 91379 nicht erlaubt.', 'The text has characters that DIN 91379 does not allow.'],
    ['Die lateinische Schreibweise des Ausweises und einfache Satzzeichen verwenden.', 'Use the Latin spelling of the identity document, and plain punctuation.']),
  'text-garbled': check(null,
    ['Umlaute wurden im falschen Zeichensatz gelesen, etwa Ã¼ statt ü.', 'Umlauts were read in the wrong character set, such as Ã¼ for ü.'],
    ['Den Text korrigieren und den Export prüfen.', 'Correct the text, and check the export.']),
  'name-doubtful': check(null,
    ['Nur ein Hinweis: Der Name ist wohl keiner, etwa NULL, Y?lmaz oder 12345.', 'Only a warning: this is probably not a name, such as NULL, Y?lmaz or 12345.'],
    ['Gemeldet wird der Name wie angegeben. Quellsystem und Zeichensatz des Exports prüfen.', 'The name is reported as given. Check the source system and the character set of the export.']),
  'account-missing': check('file',
    ['Die Zeile nennt weder ein Konto noch einen Leermeldungsgrund.', 'The row has neither an account nor a Leermeldungsgrund.'],
    ['Die IBAN ergänzen, oder BLZ und Kontonummer.', 'Add the IBAN, or the BLZ and Kontonummer.']),
  'iban-invalid': check('02',
    ['Land, Länge oder Prüfziffern der IBAN sind falsch.', 'The country, length or check digits of the IBAN are wrong.'],
    FROM_ACCOUNT),
  'bic-invalid': check('02',
    ['Der BIC ist fehlerhaft oder gehört zu einer anderen Bank als die IBAN.', 'The BIC is malformed, or belongs to another bank than the IBAN.'],
    ['Den BIC korrigieren. Bei einer deutschen IBAN darf er entfallen.', 'Correct the BIC. With a German IBAN it may be left out.']),
  'bic-missing': check('02',
    ['Zu einer ausländischen IBAN fehlt der BIC.', 'A foreign IBAN lacks its BIC.'],
    ['Den BIC ergänzen.', 'Add the BIC.']),
  'account-invalid': check('02',
    ['Laut Bankleitzahlendatei ist die BLZ oder die Kontonummer ungültig.', 'According to the bank directory, the BLZ or the account number is not valid.'],
    FROM_ACCOUNT),
  'iban-not-definitive': check(null,
    ['Die aus BLZ und Kontonummer berechnete IBAN ist nicht gesichert.', 'The IBAN computed from BLZ and Kontonummer is not definitive.'],
    ['Die vorgeschlagene IBAN bestätigen lassen und eintragen, oder die erweiterte Bankleitzahlendatei laden.', 'Have the proposed IBAN confirmed and enter it, or load the extended bank directory.']),
  'account-differs': check(null,
    ['Nur ein Hinweis: BLZ und Kontonummer der Zeile nennen ein anderes Konto als ihre IBAN.', "Only a warning: the row's BLZ and Kontonummer name another account than its IBAN."],
    ['Gemeldet wird die IBAN. Prüfen, ob sie die richtige ist.', 'The IBAN is what gets reported. Check that it is the right one.']),
  'blz-has-successor': check(null,
    ['Nur ein Hinweis: Die BLZ in der IBAN hat eine Nachfolgerin.', 'Only a warning: the BLZ in the IBAN has a successor.'],
    ['Gemeldet wird die IBAN wie angegeben. Die neue erfragen und nachmelden.', 'The IBAN is reported as given. Ask for the new one, and report that.']),
  'minor-by-bank': check('05',
    ['Eine Bank darf nur Volljährige melden.', 'A bank may report adults only.'],
    ['Geburtsdatum prüfen. Stimmt es, die Zeile verwerfen: Es meldet die Familienkasse.', 'Check the birth date. If it is right, dismiss the row: the Familienkasse reports.']),
  'adult-by-familienkasse': check('05',
    ['Eine Familienkasse meldet nur Minderjährige.', 'A Familienkasse reports minors only.'],
    ['Geburtsdatum prüfen. Stimmt es, die Zeile verwerfen.', 'Check the birth date. If it is right, dismiss the row.']),
  'leermeldung-by-bank': check('07',
    ['Nur eine Familienkasse darf eine Leermeldung abgeben.', 'Only a Familienkasse may make a Leermeldung.'],
    ['Ein Konto melden oder die frühere Meldung stornieren.', 'Report an account, or cancel the earlier report with a Storno.']),
  'reason-invalid': check('08',
    ['Der Leermeldungsgrund ist weder AUFHE noch IBMN.', 'The Leermeldungsgrund is neither AUFHE nor IBMN.'],
    ['AUFHE (Aufhebung) oder IBMN (IBAN-Meldung nicht möglich) eintragen.', 'Enter AUFHE (revocation) or IBMN (no IBAN can be reported).']),
  'account-and-reason': check('file',
    ['Die Zeile nennt ein Konto und einen Leermeldungsgrund.', 'The row has both an account and a Leermeldungsgrund.'],
    ['Eines von beiden entfernen.', 'Remove one of the two.']),
  'ref-uuid-invalid': check('21',
    ['Die RefUUID ist keine UUID.', 'The RefUUID is not a UUID.'],
    ['Die MeldUUID der zu stornierenden Meldung eintragen.', 'Enter the MeldUUID of the report to be cancelled.']),
  'storno-with-account': check(null,
    ['Nur ein Hinweis: Ein Storno überträgt weder Konto noch Leermeldungsgrund.', 'Only a warning: a Storno carries no account and no Leermeldungsgrund.'],
    ['Soll ein neues Konto gelten, es in einer eigenen Zeile melden.', 'To report a new account, use a separate row.']),
  'timestamp-invalid': check('file',
    ['Der Erstellungszeitpunkt ist nicht lesbar.', 'The Erstellungszeitpunkt cannot be read.'],
    ['Wie 2026-03-01T09:30:00+01:00 oder 01.03.2026 09:30 angeben, oder leer lassen.', 'Write it like 2026-03-01T09:30:00+01:00 or 01.03.2026 09:30, or leave it empty.']),
  'timestamp-ambiguous': check(null,
    ['Diese Uhrzeit gab es wegen der Zeitumstellung zweimal oder gar nicht.', 'Because the clocks changed, this time occurred twice or not at all.'],
    ['Die Zeitzone angeben: +01:00 oder +02:00.', 'Add the zone: +01:00 or +02:00.']),
  'timestamp-future': check('10',
    ['Der Erstellungszeitpunkt liegt in der Zukunft.', 'The Erstellungszeitpunkt is in the future.'],
    ['Uhr und Zeitzone des liefernden Systems prüfen und korrigieren.', 'Check the clock and time zone of the source system, and correct it.']),
  'timestamp-too-old': check('04',
    ['Der Erstellungszeitpunkt liegt mehr als 42 Tage zurück.', 'The Erstellungszeitpunkt is more than 42 days ago.'],
    ['Prüfen, ob die Angaben noch gelten, und mit aktuellem Zeitpunkt melden.', 'Check that the data is still right, and report it with a current timestamp.']),
  'newer-report': check('11',
    ['Für diese Person gibt es eine jüngere Meldung.', 'There is a newer report for this person.'],
    ['Verwerfen. Soll doch diese gelten, mit aktuellem Zeitpunkt melden.', 'Dismiss it. If this one is right after all, report it with a current timestamp.']),
  conflict: check(null,
    ['Für diese Person gibt es zum selben Zeitpunkt verschiedene Angaben.', 'There are different reports for this person with the same timestamp.'],
    ['Klären, welche gilt, und nur diese melden.', 'Find out which one is right, and report only that.']),
  'refused-rival': check(null,
    ['Eine abgelehnte Zeile nennt für diese Person womöglich ein jüngeres Konto.', 'A refused row may hold a newer account for this person.'],
    ['Die abgelehnte Zeile korrigieren. Gilt doch diese, sie erneut senden.', 'Correct the refused row. If this one is right after all, send it again.']),
  duplicate: check(null,
    ['Die Zeile wiederholt eine frühere Zeile der Datei.', 'The row repeats an earlier row of the file.'],
    NOTHING),
  'storno-not-accepted': check('21',
    ['Die zu stornierende Meldung wurde nie angenommen.', 'The report to be cancelled was never accepted.'],
    ['Die RefUUID prüfen. Eine nicht angenommene Meldung braucht kein Storno.', 'Check the RefUUID. A report that was not accepted needs no Storno.']),
  'storno-already-cancelled': check('22',
    ['Die Meldung wird oder wurde schon storniert.', 'The report has been or is being cancelled already.'],
    NOTHING),
  'was-cancelled': check(null,
    ['Die Meldung dieses Kontos für diese Person wurde oder wird storniert.', 'The report of this account for this person was or is being cancelled.'],
    UNLESS_IT_HOLDS),
  'was-corrected': check(null,
    ['Eine Korrektur hat dieses Konto für diese Person ersetzt.', 'A reviewer has replaced this account for this person.'],
    UNLESS_IT_HOLDS),
  'other-melder': check(null,
    ['Ein anderer Melder hat für diese Person inzwischen ein anderes Konto gemeldet.', 'Another Melder has since reported another account for this person.'],
    ['Ist dies ein neuer Auftrag der Person, erneut senden. Sonst verwerfen.', 'If this is a new instruction from the person, send it again. Otherwise dismiss it.']),
  'file-repeated': check(null,
    ['Diese Datei wurde schon einmal eingelesen, und die Zeile würde eine spätere Meldung aufheben.', 'This file was imported before, and the row would undo a later report.'],
    ['Ist das gewollt, erneut senden. Sonst verwerfen.', 'If that is intended, send it again. Otherwise dismiss it.']),
  withdrawn: check(null,
    ['Die Lieferung mit dieser Meldung wurde vor der Freigabe zurückgezogen.', 'The delivery with this report was withdrawn before its release.'],
    ['Korrigieren, erneut senden oder verwerfen.', 'Correct it, send it again, or dismiss it.']),
  'named-in-file-error': check(null,
    ['Das BZSt hat eine ganze Datei abgelehnt und dabei diese Meldung genannt.', 'The BZSt refused a whole file, and named this report.'],
    ['Den Fehlertext der Lieferung lesen und die Meldung korrigieren.', "Read the delivery's error, and correct the report."]),
  'schema-violation': check('file',
    ['Die Meldung passt nicht zum eingestellten XML-Schema.', 'The report does not fit the configured XML schema.'],
    ['Das genannte Feld korrigieren.', 'Correct the field that is named.']),
} as const satisfies Record<string, Check>;

export type CheckCode = keyof typeof CHECKS;

/** For a code that was stored; undefined if it is none of these. */
export function describeCheck(code: string): Check | undefined {
  return Object.hasOwn(CHECKS, code) ? CHECKS[code as CheckCode] : undefined;
}
