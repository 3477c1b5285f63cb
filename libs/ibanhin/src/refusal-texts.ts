// What a customer or another bank reads when a file is refused as a whole.
import { FormatError, TableError, type InputError } from 'ibanwerk/files';

const EXPORT_AGAIN = 'Bitte erzeugen Sie die Datei neu, und senden Sie sie unverändert noch einmal.';
const SAVE_AS_TABLE = 'Bitte speichern Sie die Tabelle als xlsx oder CSV, und senden Sie sie noch einmal.';
const ASK_US = 'Bitte wenden Sie sich an Ihr Kreditinstitut, und nennen Sie den Namen dieser Nachricht.';

/** The cause and the next step for each code. */
export const REFUSAL_TEXTS: Readonly<Record<string, readonly [cause: string, nextStep: string]>> = {
  empty: ['Die Datei ist leer.', EXPORT_AGAIN],
  unreadable: ['Die Datei lässt sich nicht lesen.', EXPORT_AGAIN],
  encoding: [
    'Der Zeichensatz der Datei ist nicht lesbar oder nicht einheitlich.',
    'Bitte speichern Sie die Datei in UTF-8, und senden Sie sie noch einmal.',
  ],
  limit: [
    'Die Datei oder eine ihrer Zeilen ist größer, als wir verarbeiten können.',
    'Bitte teilen Sie die Datei auf, oder senden Sie die Tabelle als CSV mit einem Konto je Zeile.',
  ],
  'bad-gzip': ['Die gepackte Datei (gzip) ist beschädigt oder unvollständig.', EXPORT_AGAIN],
  'bad-zip': [
    'Das Zip-Archiv ist beschädigt oder unvollständig.',
    'Bitte senden Sie die Datei ungepackt noch einmal.',
  ],
  'bad-xlsx': ['Die Arbeitsmappe ist beschädigt oder unvollständig.', SAVE_AS_TABLE],
  password: [
    'Die Datei ist mit einem Kennwort geschützt.',
    'Bitte speichern Sie sie ohne Kennwort, und senden Sie sie noch einmal.',
  ],
  'wrong-format': [
    'Dieses Dateiformat können wir nicht lesen.',
    'Bitte senden Sie die Tabelle als einzelne Datei, als xlsx oder CSV.',
  ],
  'unknown-format': ['Die Datei hat kein Format, das wir kennen.', SAVE_AS_TABLE],
  'no-room': [
    'Rechts neben der Tabelle ist kein Platz für unsere Spalten.',
    'Bitte löschen Sie die Zellen am rechten Rand des Blatts, und senden Sie die Datei noch einmal.',
  ],
  'bad-json': [
    'Die Datei ist ein JSON-Dokument; gelesen wird nur ein Objekt je Zeile (JSON Lines).',
    SAVE_AS_TABLE,
  ],
  'no-records': [
    'Die Datei enthält keine deutschen Konten.',
    'Bitte prüfen Sie, ob Sie die richtige Datei gesendet haben und ob unter der Kopfzeile Konten stehen.',
  ],

  // Payment files
  'bad-xml': ['Das XML der Datei ist fehlerhaft oder unvollständig.', EXPORT_AGAIN],
  doctype: [
    'Das XML der Datei enthält eine DOCTYPE-Angabe.',
    'Bitte senden Sie die Datei ohne diese Angabe noch einmal.',
  ],
  'record-length': [
    'Ein Datensatz hat nicht die vorgeschriebene Länge; Kontonummern könnten verschoben sein.',
    EXPORT_AGAIN,
  ],
  'stray-data': ['Die Datei enthält Zeichen, die zu keinem Datensatz gehören.', EXPORT_AGAIN],
  'no-trailer': ['Der Nachsatz fehlt; die Datei ist unvollständig.', EXPORT_AGAIN],
  'too-many-cells': [
    'Eine Zeile hat mehr Spalten als die Kopfzeile.',
    'Bitte setzen Sie Text, der das Trennzeichen enthält, in Anführungszeichen, und senden Sie die Datei noch einmal.',
  ],
  'bad-quotes': [
    'Ein Anführungszeichen ist nicht geschlossen oder steht mitten in einer Zelle.',
    'Bitte berichtigen Sie die Zeile, und senden Sie die Datei noch einmal.',
  ],

  // Replies of other banks
  'no-ibanrueck': [
    'Die Datei ist keine IBANRUECK.',
    'Bitte antworten Sie mit einer IBANRUECK: 145 Stellen je Satz, oder CSV mit 12 Spalten.',
  ],
  'unknown-reference': [
    'Die Datei beantwortet keine unserer Anfragen.',
    'Bitte geben Sie das Kennzeichen (Feld 3) jedes Datensatzes unverändert zurück.',
  ],
  'other-bank': [
    'Die Datei beantwortet Datensätze, die wir bei einer anderen Bankleitzahl angefragt haben.',
    'Bitte senden Sie für jede Bankleitzahl eine eigene Datei, auf dem für sie vereinbarten Weg.',
  ],
};

const UNKNOWN = ['Die Datei lässt sich nicht verarbeiten.', ASK_US] as const;
const WRONG_SUM = [
  'Eine Abstimmsumme im Nachsatz stimmt nicht; eine Kontonummer oder Bankleitzahl könnte verändert sein.',
  EXPORT_AGAIN,
] as const;

/** The German name of a refused format, by a word of its English name. The first that fits counts. */
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/PDF/, 'ein PDF-Dokument'],
  [/picture/, 'ein Bild'],
  [/within another archive/, 'ein Archiv in einem Archiv'],
  [/empty zip/, 'ein leeres Zip-Archiv'],
  [/split zip/, 'ein Teil eines geteilten Zip-Archivs'],
  [/zip archive of/, 'ein Zip-Archiv mit mehreren Dateien'],
  [/MHTML/, 'eine E-Mail oder ein Webarchiv'],
  [/archive/, 'ein Archiv, das weder Zip noch gzip ist'],
  [/xlsb/, 'eine binäre Excel-Arbeitsmappe (xlsb)'],
  [/binary file/, 'eine Binärdatei, keine Tabelle'],
  [/SYLK/, 'eine Tabelle im Format SYLK'],
  [/Word|RTF/, 'ein Textdokument'],
  [/PowerPoint/, 'eine Präsentation'],
  [/Apple/, 'ein Dokument von Apple Numbers oder Pages'],
  [/OpenDocument/, 'ein OpenDocument, aber keine gepackte Tabelle (ods)'],
  [/database|dBASE/, 'eine Datenbank'],
  [/shortcut/, 'eine Verknüpfung, nicht die Datei selbst'],
  [/program/, 'ein Programm'],
  [/encrypted/, 'verschlüsselt'],
  [/XML/, 'ein XML-Dokument'],
  [/HTML|web page/, 'eine Webseite'],
  [/Office/, 'ein Office-Dokument, aber keine Tabelle'],
];

/** Why a file was refused and what to do next, in German, with the line and the field where there is one. */
export function refusalInGerman(error: InputError): string {
  const { line, field, message } = error.problem;
  const code = error instanceof FormatError ? error.reason : error.problem.code;
  if (error instanceof TableError) return error.de;
  const [cause, nextStep] = REFUSAL_TEXTS[code] ?? (/^E[67]$/.test(field ?? '') ? WRONG_SUM : UNKNOWN);
  const format = code === 'wrong-format' ? FORMATS.find(([word]) => word.test(message))?.[1] : undefined;
  const place = [line !== null && `Zeile ${line}`, field !== null && `Feld ${field}`]
    .filter(Boolean)
    .join(', ');
  return [format && `Die Datei ist ${format}.`, place && `${place}:`, cause, nextStep]
    .filter(Boolean)
    .join(' ');
}
