import {
  ASK_OPERATIONS,
  CHECK_FILE,
  EXPORT_AGAIN,
  FIX_AT_SOURCE,
  NOTHING,
  SAVE_AS_TABLE,
  step,
  type ProblemTexts,
} from './next-steps.js';

const NAME_COLUMNS = step(
  'Die Überschriften in der Datei berichtigen oder die Spalten beim Hochladen wählen.',
  'Fix the headers in the file, or choose the columns when you upload it.',
);
const NAME_SHEET = step(
  'Das Blatt beim Hochladen wählen oder als eigene Datei speichern.',
  'Choose the sheet when you upload the file, or save it as a file of its own.',
);
const AS_TEXT = step(
  'Die Spalte als Text formatieren und den Wert neu aus dem Quellsystem holen.',
  'Format the column as text, and get the value from the source system again.',
);
const DOWNLOAD_DIRECTORY = step(
  'Die Bankleitzahlendatei neu bei der Bundesbank holen und unverändert hochladen.',
  'Download the directory from the Bundesbank again, and upload it unchanged.',
);

// prettier-ignore
/** Problems of any file, of tables, and of the bank directory. */
export const FILE_PROBLEMS: ProblemTexts = {
  empty: ['Die Datei ist leer oder enthält keine Datensätze.', EXPORT_AGAIN],
  unreadable: ['Die Datei lässt sich nicht lesen.', EXPORT_AGAIN],
  damaged: ['Die Datei ist beschädigt oder unvollständig.', EXPORT_AGAIN],
  encoding: ['Der Zeichensatz der Datei ist nicht lesbar oder nicht einheitlich.',
    step('Die Datei in UTF-8 speichern und erneut hochladen.', 'Save the file as UTF-8, and upload it again.')],
  limit: ['Die Datei oder ein Teil von ihr überschreitet eine Größengrenze.',
    step('Die Datei teilen oder den Betrieb nach der Grenze fragen.', 'Split the file, or ask operations about the limit.')],
  'unknown-format': ['Die Datei hat keines der Formate, die hier gelesen werden.', CHECK_FILE],
  'wrong-format': ['Dieses Dateiformat wird nicht gelesen.', SAVE_AS_TABLE],
  password: ['Die Datei ist mit einem Kennwort geschützt.', SAVE_AS_TABLE],
  'bad-gzip': ['Die gepackte Datei (gzip) ist beschädigt oder unvollständig.', EXPORT_AGAIN],
  'bad-zip': ['Das Zip-Archiv ist beschädigt, geschützt oder enthält nicht die erwartete Datei.',
    step('Die Datei auspacken und einzeln hochladen.', 'Unpack the file, and upload it by itself.')],
  'bad-xlsx': ['Die Datei ist keine lesbare Arbeitsmappe.', SAVE_AS_TABLE],
  'bad-json': ['Der Text ist kein JSON mit einem Objekt je Zeile (JSON Lines).', SAVE_AS_TABLE],
  'bad-xml': ['Das XML der Datei ist fehlerhaft oder unvollständig.', EXPORT_AGAIN],
  doctype: ['Das XML enthält eine DOCTYPE-Angabe, die nicht erlaubt ist.',
    step('Die Datei ohne diese Angabe erzeugen lassen.', 'Have the file made without it.')],
  schema: ['Das XML passt nicht zu seinem Schema.', FIX_AT_SOURCE],
  erased: ['Die gespeicherte Datei ist inzwischen gelöscht.',
    step('Die Datei bei Bedarf erneut hochladen.', 'Upload the file again if you need it.')],
  locked: ['Die gespeicherte Datei ist gesperrt, weil sie Daten einer gelöschten Person enthält.', ASK_OPERATIONS],

  'no-header': ['Der Tabelle fehlt eine Kopfzeile mit den nötigen Spalten.', NAME_COLUMNS],
  'missing-column': ['Der Tabelle fehlt eine nötige Spalte.', NAME_COLUMNS],
  'no-such-column': ['Die gewählte Spalte gibt es in der Tabelle nicht.', NAME_COLUMNS],
  'ambiguous-column': ['Es ist unklar, welche Spalte gelesen werden soll.', NAME_COLUMNS],
  'no-such-sheet': ['Das gewählte Tabellenblatt gibt es nicht.', NAME_SHEET],
  'ambiguous-sheet': ['Mehrere Tabellenblätter enthalten eine passende Tabelle.', NAME_SHEET],
  'second-table': ['Hier beginnt eine zweite Tabelle mit anders angeordneten Spalten.',
    step('Jede Tabelle als eigene Datei speichern.', 'Save each table as a file of its own.')],
  'unknown-columns': ['Diese Spalten werden nicht gelesen:',
    step('Soll eine davon gemeldet werden, ihre Überschrift berichtigen. Sonst ist nichts zu tun.', 'If one of them should be reported, fix its header. Otherwise there is nothing to do.')],
  'column-left-out': ['Diese Spalten sehen nach Kontodaten aus, werden aber nicht gelesen:',
    step('Prüfen, ob die richtigen Spalten gelesen wurden.', 'Check that the right columns were read.')],
  'sheet-left-out': ['Diese Tabellenblätter scheinen Kontodaten zu enthalten, werden aber nicht gelesen:', NAME_SHEET],
  'rows-left-out': ['Diese Zeilen sehen nach Kontodaten aus, stehen aber über der Kopfzeile und werden nicht gelesen:',
    step('Die Zeilen unter die Kopfzeile verschieben.', 'Move the rows below the header.')],
  heading: ['Die Zeile wurde als Titel oder Kopfzeile erkannt und übersprungen.', NOTHING],
  'too-many-cells': ['Die Zeile hat mehr Spalten als die Kopfzeile.',
    step('Text, der das Trennzeichen enthält, in Anführungszeichen setzen.', 'Put text that holds the delimiter in quotation marks.')],
  'bad-quotes': ['Ein Anführungszeichen ist nicht geschlossen oder steht mitten in einer Zelle.', FIX_AT_SOURCE],
  'error-cell': ['Die Zelle enthält einen Fehlerwert wie #NV.', FIX_AT_SOURCE],
  'bad-cell': ['Die Zelle ist beschädigt: Ihr Wert passt nicht zu ihrem Typ oder steht doppelt in der Datei.', SAVE_AS_TABLE],
  'no-value': ['Die Zelle enthält eine Formel ohne Ergebnis.',
    step('Die Arbeitsmappe in einer Tabellenkalkulation öffnen und speichern.', 'Open the workbook in a spreadsheet program, and save it.')],
  'lost-digits': ['Die Zahl ist so lang, dass die Tabellenkalkulation Ziffern verloren hat.', AS_TEXT],
  'hidden-digits': ['Das Zahlenformat zeigt andere Ziffern, als die Zelle enthält.', AS_TEXT],
  'no-room': ['Rechts neben der Tabelle ist kein Platz für die Ergebnisspalten.',
    step('Die Zellen am rechten Rand des Blatts löschen.', 'Delete the cells at the right edge of the sheet.')],
  'formulas-lost': ['Die Antwort enthält die Ergebnisse der Formeln, aber nicht die Formeln selbst.',
    step('Die Datei als xlsx einliefern, wenn die Formeln erhalten bleiben sollen.', 'Send the file as xlsx to keep the formulas.')],
  'table-not-widened': ['Die neuen Spalten gehören nicht zur formatierten Tabelle. Nach dem Sortieren stünden die IBANs neben falschen Zeilen.',
    step('Die Tabelle vor dem Sortieren um die neuen Spalten erweitern.', 'Extend the table to the new columns before you sort it.')],

  'bad-directory': ['Die Datei ist keine Bankleitzahlendatei der Bundesbank, oder einer ihrer Datensätze ist fehlerhaft.', DOWNLOAD_DIRECTORY],
  'truncated-directory': ['Die Bankleitzahlendatei ist unvollständig.', DOWNLOAD_DIRECTORY],
  'smaller-directory': ['Die Datei enthält deutlich weniger Bankleitzahlen als die bisherige Ausgabe. Sie ist wohl unvollständig.', DOWNLOAD_DIRECTORY],
};
