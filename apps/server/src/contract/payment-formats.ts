import type { Translated } from './values.js';

// prettier-ignore
/** The English phrases in the titles of formats, which are stored, and their German. A phrase comes before its parts. */
const PHRASES = [
  ['disk form', 'Diskettenformat'],
  ['tape form', 'Bandformat'],
  ['a DTAUS file from a bank', 'DTAUS-Datei einer Bank'],
  ['the banks of a Zentralstelle', 'Banken einer Zentralstelle'],
  ['payments abroad', 'Auslandszahlungen'],
  ['international payments', 'Auslandszahlungen'],
  ['transfers or debits', 'Überweisungen oder Lastschriften'],
  ['credit transfers', 'Überweisungen'],
  ['direct debits', 'Lastschriften'],
  ['statement of account', 'Kontoauszug'],
  ['account report', 'Kontobericht'],
  ['debit and credit notification', 'Soll- und Haben-Avis'],
  ['status report', 'Statusbericht'],
  ['account transactions', 'Kontoumsätze'],
  ['payment orders', 'Zahlungsaufträge'],
  ['bank details', 'Bankverbindungen'],
  [', accounts', ', Konten'],
  [' booking file', '-Buchungsdatei'],
  [' recall file', '-Rückrufdatei'],
  ['HBV-IMPAY message', 'HBV-IMPAY-Nachricht'],
  ['a file was refused', 'Datei abgelehnt'],
  ['a file was not carried out', 'Datei nicht ausgeführt'],
  ['payments were refused', 'Zahlungen abgelehnt'],
  ['recalls were refused', 'Rückrufe abgelehnt'],
  ['DFÜ public key file', 'DFÜ-Datei mit öffentlichem Schlüssel'],
  ['DFÜ signature file', 'DFÜ-Unterschriftsdatei'],
  ['DFÜ encrypted file', 'Verschlüsselte DFÜ-Datei'],
  ['DFÜ customer log', 'DFÜ-Kundenprotokoll'],
  ['ELMA feedback', 'ELMA-Rückmeldung'],
  ['ELMA file', 'ELMA-Datei'],
  ['of another procedure', 'eines anderen Verfahrens'],
  ['IBAN reports to the BZSt', 'IBAN-Meldungen an das BZSt'],
  ["the BZSt's answer to IBAN reports", 'Antwort des BZSt auf IBAN-Meldungen'],
  ["The Bundesbank's bank directory", 'Bankleitzahlendatei der Bundesbank'],
] as const;

/** The title of an inspected file's format in both languages. */
export function describeFormat(title: string): Translated {
  return { de: PHRASES.reduce((text, [en, de]) => text.replace(en, de), title), en: title };
}
