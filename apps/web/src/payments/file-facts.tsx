import type { PaymentFileDetail } from '../api/contract.js';
import { labelOf, texts } from '../i18n/texts.js';
import { InEnglish } from '../ui/in-english.js';
import type { Fact } from '../ui/page.js';
import { showValue } from '../ui/show-value.js';

/** The facts of an inspected file are stored under these English names. The file itself gives their values. */
const GERMAN = {
  Version: 'Version',
  'Message ID': 'Nachrichten-ID',
  Created: 'Erstellt',
  'Initiating party': 'Einreicher',
  'Files in the archive': 'Dateien im Archiv',
  Rules: 'Regeln',
  'Checked against': 'Geprüft gegen',
  'List heading': 'Überschrift der Liste',
  Environment: 'Umgebung',
  Deleted: 'Gelöscht',
  'Deletion announced': 'Löschung angekündigt',
  Sender: 'Absender',
  'Previous sender': 'Bisheriger Absender',
  'Created on': 'Erstellt',
  'Last change service': 'Letzter Änderungsdienst',
  Institution: 'Institut',
  'Institution, second line': 'Institut, zweite Zeile',
  Street: 'Straße',
  'Post box': 'Postfach',
  Postcode: 'Postleitzahl',
  Town: 'Ort',
  Remarks: 'Bemerkungen',
  Recipient: 'Empfänger',
  'Hash of the INI letter': 'Hashwert des INI-Briefs',
  'Further orders': 'Weitere Aufträge',
  'Further notices': 'Weitere Mitteilungen',
  'Notice in line': 'Mitteilung in Zeile',
};

/** The values of these facts are English phrases. */
const GERMAN_OF_PHRASES = {
  Form: 'Form',
  'Length field': 'Längenfeld',
  Edition: 'Ausgabe',
  Verdict: 'Ergebnis',
  Use: 'Verwendung',
  Owner: 'Inhaber',
  Content: 'Inhalt',
  Signature: 'Unterschrift',
  'Signature, not verified': 'Unterschrift, nicht geprüft',
  Verified: 'Prüfung',
  'Order in line': 'Auftrag in Zeile',
};

const names = texts(
  Object.fromEntries(
    Object.entries({ ...GERMAN, ...GERMAN_OF_PHRASES }).map(([en, de]) => [en, [de, en] as const]),
  ),
);

export function factOf({ name, text }: PaymentFileDetail['facts'][number]): Fact {
  const unnumbered = name.replace(/ \d+$/, '');
  return [
    name.replace(unnumbered, labelOf(names, unnumbered)),
    Object.hasOwn(GERMAN_OF_PHRASES, unnumbered) ? <InEnglish text={text} /> : showValue(text),
  ];
}
