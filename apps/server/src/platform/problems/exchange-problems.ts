import { ASK_BZST, ASK_OPERATIONS, CHECK_FILE, EXPORT_AGAIN, step, type ProblemTexts } from './next-steps.js';

const ASK_BANK = step('Bei der Bank nach dem Auftrag fragen.', 'Ask the bank about the order.');
const CHECK_KEY = step('Schlüsseldatei und Passwort prüfen.', 'Check the key file and its password.');
const READ_AND_ASK = step(
  'Die Details lesen und den Fall mit dem BZSt klären.',
  'Read the details, and ask the BZSt about it.',
);

// prettier-ignore
/** Problems of imports, of the files and the connection of ELMA, of failed work, of DFÜ files, and of backups. */
export const EXCHANGE_PROBLEMS: ProblemTexts = {
  'no-rows': ['Die Tabelle hat eine Kopfzeile, aber keine Zeilen.',
    step('Prüfen, ob der Export fehlgeschlagen ist.', 'Check whether the export failed.')],
  'no-first-names': ['Die Tabelle hat keine Spalte für Vornamen. Das BZSt verlangt den Vornamen jeder Person, die einen hat.',
    step('Eine Spalte „Vorname“ ergänzen, wenn die Personen Vornamen haben.', 'Add a column "Vorname" if the people have first names.')],
  'footer-skipped': ['Eine Summen- oder Fußzeile wurde übersprungen.',
    step('Nichts zu tun, wenn dort keine Person steht.', 'Nothing to do if no person stands there.')],
  'imported-and-erased': ['Diese Datei wurde schon importiert, und Daten daraus wurden inzwischen gelöscht.',
    step('Einen aktuellen Export einliefern.', 'Upload a current export.')],
  'sent-before': ['Die Datei enthält Meldungen, die schon an das BZSt gesendet wurden. Ein Import würde sie erneut senden.',
    step('Den Betrieb bitten, sie mit „ibanwerk reports adopt“ zu übernehmen.', 'Ask operations to adopt them with "ibanwerk reports adopt".')],
  'reporter-unknown': ['Die Datei gehört zu einem Melder, der nicht eingerichtet ist.',
    step('Den Melder vom Betrieb einrichten lassen.', 'Have operations set up the Melder.')],
  'other-environment': ['Die Datei gehört zu einer anderen ELMA-Umgebung (Test oder Produktion).', CHECK_FILE],

  'not-elma': ['Die Datei ist keine ELMA-Datei, oder ihr Kopf ist unvollständig.', CHECK_FILE],
  'not-an-answer': ['Die Datei enthält weder Antworten noch Fehler des BZSt.', CHECK_FILE],
  'bad-answer-record': ['Eine Antwort in der Datei ist nicht lesbar.', ASK_BZST],
  'unknown-answer-entry': ['Ein Eintrag der Datei ist weder eine Antwort noch ein Fehler.', ASK_BZST],
  'report-count': ['Die Datei enthält keine oder zu viele Meldungen.', EXPORT_AGAIN],
  'file-error': ['Das BZSt hat die ganze Datei abgelehnt.', READ_AND_ASK],
  'return-code': ['Das BZSt hat die Meldung nicht angenommen.',
    step('Den Returncode in den Details lesen und die Meldung korrigieren.', 'Read the return code, and correct the report.')],
  rejected: ['ELMA hat die Lieferung abgelehnt.', READ_AND_ASK],
  unclear: ['Die Rückmeldung von ELMA ist weder als Annahme noch als Ablehnung erkennbar.', READ_AND_ASK],

  connection: ['Der Server von ELMA ist nicht erreichbar.', ASK_OPERATIONS],
  timeout: ['Der Server von ELMA antwortet nicht rechtzeitig.', ASK_OPERATIONS],
  'host-key': ['Der Server zeigt nicht den hinterlegten Schlüssel von ELMA. Es wurde nichts gesendet.', ASK_OPERATIONS],
  login: ['Die Anmeldung bei ELMA ist fehlgeschlagen.', ASK_OPERATIONS],
  refused: ['Der Server von ELMA hat einen Zugriff abgelehnt.', ASK_OPERATIONS],
  'too-large': ['Eine Datei bei ELMA ist größer als erlaubt. Sie bleibt dort liegen.', ASK_OPERATIONS],
  database: ['Die Datenbank hat einen Fehler gemeldet.', ASK_OPERATIONS],
  'disk-full': ['Ein Datenträger ist voll.', ASK_OPERATIONS],
  'no-access': ['Eine Datei oder ein Ordner fehlt, oder der Dienst darf nicht darauf zugreifen.', ASK_OPERATIONS],

  'key-file': ['Die Datei enthält private Schlüssel und wird deshalb nicht gespeichert.',
    step('Die Datei mit „ibanwerk keys“ auf der Kommandozeile untersuchen.', 'Use "ibanwerk keys" on the command line.')],
  'bad-key': ['Der Schlüssel ist beschädigt oder hat nicht die erwartete Form.', CHECK_KEY],
  'wrong-key': ['Die Datei ist für einen anderen Schlüssel bestimmt.', CHECK_KEY],
  'wrong-password': ['Das Passwort ist falsch, oder der Schlüssel ist beschädigt.', CHECK_KEY],
  'bad-header': ['Der Vorsatz der verschlüsselten Datei ist fehlerhaft.', EXPORT_AGAIN],
  'bad-padding': ['Die verschlüsselte Datei ist beschädigt oder unvollständig.', EXPORT_AGAIN],
  'bad-record': ['Ein Satz der Unterschriftsdatei ist fehlerhaft.', EXPORT_AGAIN],
  'wrong-size': ['Die Datei hat nicht die vorgeschriebene Größe.', EXPORT_AGAIN],
  'no-entry': ['Diese Zeilen gehören zu keinem Eintrag des Kundenprotokolls.', CHECK_FILE],
  'no-order': ['Der Eintrag des Kundenprotokolls nennt keinen lesbaren Auftrag.', ASK_BANK],
  'order-failed': ['Der Auftrag ist fehlgeschlagen.', ASK_BANK],
  'order-unknown': ['Das Protokoll lässt offen, ob der Auftrag ausgeführt wurde.', ASK_BANK],
  'order-waiting': ['Der Auftrag wartet noch, etwa auf eine Unterschrift.', ASK_BANK],

  'not-a-backup': ['Die Datei ist keine Sicherung von ibanwerk.', CHECK_FILE],
  'too-new': ['Die Sicherung stammt von einer neueren Version von ibanwerk.',
    step('Zuerst ibanwerk aktualisieren.', 'Update ibanwerk first.')],
  armored: ['Die Sicherung ist in der Textform von age verschlüsselt.',
    step('Sie zuerst mit „age --decrypt“ öffnen.', 'Open it with "age --decrypt" first.')],
  'bad-identity': ['Die Schlüsseldatei enthält keinen verwendbaren Schlüssel.', CHECK_KEY],
};
