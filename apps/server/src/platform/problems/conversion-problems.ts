import { STATUS, STATUS_CODES } from 'ibanwerk/accounts';
import {
  ASK_HOLDER,
  ASK_OPERATIONS,
  CHECK_FILE,
  FIX_AT_SOURCE,
  NOTHING,
  step,
  type ProblemTexts,
} from './next-steps.js';

const ASK_BANK = step(
  'Beim anderen Institut eine berichtigte Antwort anfordern.',
  'Ask the other bank for a corrected reply.',
);
const FIX_CHANGES = step('Die Änderungstabelle berichtigen lassen.', 'Have the table of changes fixed.');
const AS_TEXT = step(
  'Die Spalte als Text formatieren und die Datei neu exportieren.',
  'Format the column as text, and export the file again.',
);
const NOT_GERMAN = step(
  'Die IBAN beim Kontoinhaber erfragen, falls sie fehlt.',
  'Ask the account holder for the IBAN if it is missing.',
);

/** A conversion names a status code of IBANRUECK as `code-11`, and a migration as `account-11`. */
const BY_STATUS: ProblemTexts = Object.fromEntries(
  ['code', 'account'].flatMap((prefix) =>
    STATUS_CODES.map((code) => [
      `${prefix}-${code}`,
      [`Code ${code}: ${STATUS[code].de}`, STATUS[code].kind === 'converted' ? NOTHING : ASK_HOLDER],
    ]),
  ),
);

// prettier-ignore
/** Problems of IBANHIN files and account lists, of other banks' replies, and of the table of changes. */
export const CONVERSION_PROBLEMS: ProblemTexts = {
  ...BY_STATUS,
  'no-records': ['Die Datei enthält keine deutschen Konten.', CHECK_FILE],
  'foreign-country': ['Das Land ist nicht DE. Umgestellt werden nur deutsche Konten.', NOT_GERMAN],
  'foreign-iban': ['Die IBAN ist keine deutsche. Umgestellt werden nur deutsche Konten.', NOTHING],
  'bad-iban': ['Die IBAN ist ungültig oder gehört nicht zu BLZ und Kontonummer.', ASK_HOLDER],
  'bad-iban-check-digits': ['Die Prüfziffern der IBAN passen nicht zu BLZ und Kontonummer.', ASK_HOLDER],
  'bad-blz': ['Die BLZ fehlt oder ist keine gültige Zahl aus acht Ziffern.', ASK_HOLDER],
  'bad-account': ['Die Kontonummer fehlt, oder ihre Form oder Prüfziffer ist falsch.', ASK_HOLDER],
  'rounded-blz': ['Eine Tabellenkalkulation hat die BLZ gerundet.', AS_TEXT],
  'rounded-account': ['Eine Tabellenkalkulation hat die Kontonummer gerundet.', AS_TEXT],
  'account-overflow': ['Die Kontonummer ist zu lang, oder die Felder sind verschoben.', FIX_AT_SOURCE],
  'error-in-blz': ['Statt der BLZ steht in der Zelle ein Fehlerwert wie #NV.', FIX_AT_SOURCE],
  'error-in-account': ['Statt der Kontonummer steht in der Zelle ein Fehlerwert wie #NV.', FIX_AT_SOURCE],
  'error-in-iban': ['Statt der IBAN steht in der Zelle ein Fehlerwert wie #NV.', FIX_AT_SOURCE],
  'cut-off': ['Der Datensatz endet vorzeitig. Es können Ziffern fehlen.', FIX_AT_SOURCE],
  'bad-terms': ['Die Datei mit den Bedingungen für das Begleitschreiben ist nicht verwendbar.', ASK_OPERATIONS],

  'no-ibanrueck': ['Die Datei ist keine IBANRUECK.', ASK_BANK],
  'unknown-reference': ['Die Antwort passt zu keiner Anfrage dieser Umstellung.', ASK_BANK],
  'other-bank': ['Die Datei beantwortet Datensätze, die bei einer anderen Bankleitzahl angefragt wurden.', ASK_BANK],
  'other-account': ['Die Antwort nennt ein anderes Konto als die Anfrage mit diesem Kennzeichen.', ASK_BANK],
  'other-request': ['Das Begleitschreiben nennt eine andere Zahl von Datensätzen als die Anfrage.', ASK_BANK],
  'no-iban-asked': ['„Keine Änderung“ liefert keine IBAN für Datensätze, die ohne IBAN angefragt wurden.',
    step('Beim anderen Institut eine IBANRUECK anfordern.', 'Ask the other bank for an IBANRUECK.')],
  'bad-code': ['Der Rückmeldecode fehlt oder ist keiner des Verfahrens.', ASK_BANK],
  'refused-with-iban': ['Der Code lehnt das Konto ab, der Datensatz nennt aber eine IBAN.', ASK_BANK],
  contradiction: ['Zu demselben Konto gibt es Angaben, die sich widersprechen.',
    step('Beim Absender klären, welche Angabe gilt.', 'Ask the sender which one is right.')],
  'no-register': ['Die Datei ist kein Weiterleitungsregister.', CHECK_FILE],
  'bad-register': ['Das Weiterleitungsregister wurde verändert oder ist unvollständig.', ASK_OPERATIONS],

  'no-changes': ['Die Änderungstabelle hat keine Zeilen unter der Kopfzeile.', FIX_CHANGES],
  'bad-change': ['Eine Zeile der Änderungstabelle ist ungültig.', FIX_CHANGES],
  cycle: ['Zeilen der Änderungstabelle verweisen im Kreis aufeinander.', FIX_CHANGES],
  'two-holders': ['Zwei Zeilen der Änderungstabelle führen womöglich zwei Inhaber auf dasselbe Konto.', FIX_CHANGES],
  'unknown-target': ['Das neue Konto in der Änderungstabelle ist laut Bankleitzahlendatei ungültig.', FIX_CHANGES],
  'not-yet-in-force': ['Die Zeile der Änderungstabelle gilt erst ab einem späteren Tag.', NOTHING],
};
