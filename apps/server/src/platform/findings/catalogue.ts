import type { Explanation, Translated } from '../../contract/index.js';

type Pair = readonly [de: string, en: string];

const ASK_THEN_RESEND: Pair = [
  'Beim BZSt nachfragen, ob die Datei angekommen ist. Wenn nicht, die Lieferung erneut senden.',
  'Ask the BZSt whether the file arrived. If it did not, send the delivery again.',
];
const READ_AND_ASK: Pair = [
  'Die Datei ansehen und den Fall mit dem BZSt klären.',
  'Look at the file, and ask the BZSt about it.',
];
const ASK_OPERATIONS: Pair = [
  'Den Betrieb bitten, die Ursache mit „ibanwerk doctor“ und im Log zu suchen.',
  'Ask operations to look for the cause with "ibanwerk doctor" and in the log.',
];
const SETTLE_REPORTS: Pair = [
  'Die Meldungen korrigieren, erneut senden oder verwerfen. Mit der letzten erledigt sich dieser Befund.',
  'Correct, resend or dismiss the reports. This finding closes when all of them are settled.',
];
const IMPORT_EDITION: Pair = [
  'Die aktuelle Ausgabe bei der Bundesbank holen und einspielen.',
  'Get the current edition from the Bundesbank, and import it.',
];

// prettier-ignore
/** Every kind of finding, with its cause and next step. The keys are stored: never rename one. */
const TEXTS = {
  'feedback-overdue': [
    ['ELMA hat den Eingang einer Lieferung nicht rechtzeitig bestätigt.', 'ELMA has not confirmed a delivery in time.'],
    ASK_THEN_RESEND],
  'answers-overdue': [
    ['Zu einer Lieferung fehlen nach Ablauf der Frist noch Antworten.', 'Answers to a delivery are overdue.'],
    ASK_THEN_RESEND],
  'feedback-unclear': [
    ['Die Rückmeldung von ELMA ist weder als Annahme noch als Ablehnung erkennbar.', "It is unclear whether ELMA's feedback accepts or refuses the delivery."],
    ['Die Rückmeldung lesen. Bei einer Ablehnung die Ursache beheben und erneut senden. Kommt eine Antwort, erledigt sich der Fall von selbst.',
      'Read the feedback. If it is a refusal, fix the cause and send the delivery again. This finding closes when an answer arrives.']],
  'delivery-failed': [
    ['Eine ganze Lieferung wurde abgelehnt. Keine ihrer Meldungen ist verarbeitet.', 'A whole delivery was refused. None of its reports was processed.'],
    ['Den Fehlertext lesen, die Ursache beheben und die Lieferung erneut senden.', 'Read the error, fix its cause, and send the delivery again.']],
  'download-unreadable': [
    ['Eine Datei von ELMA ist nicht lesbar. Sie ist gespeichert.', 'A file from ELMA cannot be read. It is stored.'],
    READ_AND_ASK],
  'download-unmatched': [
    ['Eine Datei von ELMA gehört zu keiner unserer Lieferungen.', 'A file from ELMA belongs to none of our deliveries.'],
    ['Prüfen, ob ein anderes System oder eine andere Umgebung dasselbe ELMA-Konto nutzt, und die Datei dorthin geben.',
      'Check whether another system or environment uses the same ELMA account, and pass the file on.']],
  'download-contradicts': [
    ['Eine Lieferung wurde abgelehnt, nachdem sie schon angenommen war.', 'A delivery was refused after it had been accepted.'],
    READ_AND_ASK],
  'downloads-left': [
    ['Bei ELMA liegen Dateien, die sich nicht abholen lassen.', 'There are files at ELMA that cannot be fetched.'],
    ['Den Betrieb bitten, sie zu sichern. ELMA löscht sie nach 20 Tagen.', 'Ask operations to save them. ELMA deletes them after 20 days.']],
  'answer-unknown-uuid': [
    ['Eine Antwortdatei nennt Meldungen, die wir nicht kennen.', 'An answer file names reports that we do not know.'],
    READ_AND_ASK],
  'answer-unknown-code': [
    ['Eine Antwortdatei enthält Returncodes, die das Handbuch nicht kennt.', 'An answer file holds return codes that the handbook does not list.'],
    ['Die Bedeutung beim BZSt erfragen. Die Meldungen gelten nicht als angenommen.', 'Ask the BZSt what they mean. The reports do not count as accepted.']],
  'answer-data-differs': [
    ['Das BZSt gibt andere Daten zurück, als wir gemeldet haben.', 'The data in the BZSt\'s answer differs from what we reported.'],
    ['Die Antwort mit der Meldung vergleichen. Weicht das Konto ab, sofort mit dem BZSt klären.', 'Compare the answer with the report. If the account differs, call the BZSt at once.']],
  'answer-contradiction': [
    ['Zu derselben Meldung kamen verschiedene Antworten.', 'The same report got different answers.'],
    READ_AND_ASK],
  'reports-rejected': [
    ['Das BZSt hat Meldungen abgelehnt. Es führt deren Konten nicht.', 'The BZSt has rejected reports. It does not hold their accounts.'],
    SETTLE_REPORTS],
  'reports-invalid': [
    ['Meldungen haben unsere Prüfungen nicht bestanden und werden nicht gesendet.', 'Reports have failed our checks, and are not being sent.'],
    SETTLE_REPORTS],
  'reports-expiring': [
    ['Ungesendete Meldungen sind bald 42 Tage alt. Dann nimmt das BZSt sie nicht mehr an.', 'Unsent reports are nearly 42 days old. The BZSt will then refuse them.'],
    ['Wartende Lieferungen freigeben, oder klären, warum nicht gesendet wird.', 'Release the waiting deliveries, or find out why nothing is sent.']],
  'ibans-outdated': [
    ['Laut Bankleitzahlendatei oder Änderungstabelle sind IBANs veraltet, die das BZSt führt.', 'The BZSt holds IBANs that are out of date according to the bank directory or the table of changes.'],
    ['Die Personen unter „Neue IBAN“ oder mit „ibanwerk reports new-ibans“ ansehen und die neuen IBANs melden.',
      'Look at the people under "New IBANs" or with "ibanwerk reports new-ibans", and report the new IBANs.']],
  'reporter-unknown': [
    ['Meldungen warten für einen Melder, der nicht mehr eingerichtet ist.', 'Reports wait for a Melder that is no longer in the settings.'],
    ['Den Melder wieder einrichten lassen oder die Meldungen verwerfen.', 'Have the Melder set up again, or dismiss the reports.']],
  'polling-stalled': [
    ['Antworten konnten lange nicht abgeholt werden. ELMA löscht sie nach 20 Tagen.', 'Answers could not be fetched for a long time. ELMA deletes them after 20 days.'],
    ASK_OPERATIONS],
  'journal-ahead': [
    ['Das Journal kennt Lieferungen oder Antworten, die der Datenbank fehlen, etwa nach einer Rücksicherung. Es wird nichts gesendet.',
      'The journal has deliveries or answers that are missing from the database, for example after a restore. Nothing is sent.'],
    ['Den Betrieb bitten, „ibanwerk reports adopt“ auszuführen.', 'Ask operations to run "ibanwerk reports adopt".']],
  'journal-missing': [
    ['Das Journal dieser Datenbank fehlt in seinem Ordner. Es wird nichts gesendet und nichts abgeholt.',
      "This database's journal is missing from its folder. Nothing is sent or fetched."],
    ['Den Betrieb bitten, den Ordner einzuhängen oder „ibanwerk reports adopt PFAD“ mit dem Journal auszuführen. Ist es verloren, hilft „ibanwerk reports adopt --new-journal“.',
      'Ask operations to mount the folder, or to run "ibanwerk reports adopt PATH" on the journal. If the journal is lost, "ibanwerk reports adopt --new-journal" starts a new one.']],
  'journal-begun-anew': [
    ['Das Journal fehlte im Datenordner und wurde neu begonnen. Eine ältere Sicherung kann damit nicht mehr aufholen.',
      'The journal was missing from the data folder, so a new one was started. An older backup can no longer use the journal to catch up.'],
    ['Den Betrieb bitten, jetzt zu sichern und journal.folder auf einen dauerhaften Ordner zu setzen, den alle Knoten teilen.',
      'Ask operations to make a backup now, and to set journal.folder to a persistent folder that all nodes share.']],
  'journal-incomplete': [
    ['Lieferungen, die der Datenbank fehlen, wurden auf Antrag einer Person aus dem Journal gelöscht. Das BZSt führt womöglich andere Konten.',
      "Deliveries that are missing from the database were erased from the journal at a person's request. The BZSt may hold other accounts."],
    ['Die Löschung wiederholen, den ganzen Bestand importieren und die angenommenen Meldungen erneut senden.',
      'Repeat the erasure, import a full export, and send the accepted reports again.']],
  'imported-before-adoption': [
    ['Importe liefen, bevor das Journal übernommen war. Sie können Änderungen für unverändert gehalten haben.',
      'Imports ran before the journal was adopted. They may have treated changed rows as unchanged.'],
    ['Den aktuellen Bestand oder die letzte Zeile jeder Person einliefern, in einer Datei mit neuem Namen. Ältere Dateien nicht wiederholen: Sie würden frühere Konten erneut melden.',
      "Import a current full export, or each person's last row, in a file with a new name. Do not import older files again: they would report old accounts again."]],
  'certificate-ending': [
    ['Das Zertifikat für ELMA läuft bald ab oder gilt nicht.', 'The certificate for ELMA expires soon, or is not valid.'],
    ['Im BZSt-Portal ein neues holen und einspielen lassen.', 'Get a new one from the BZSt portal, and have it installed.']],
  'stock-held': [
    ['Ein Gesamtbestand ist leer oder stark geschrumpft. Nichts daraus wurde übernommen.', 'A full export is empty or much smaller than the last one. Nothing in it was imported.'],
    ['Den Export prüfen. Dann den Bestand unter Importe, Gesamtbestand bestätigen oder verwerfen.', 'Check the export. Then accept or discard it under Imports, Full export, or with "reports stocks".']],
  'people-dropped-out': [
    ['Im Gesamtbestand fehlen Personen, deren Meldung beim BZSt weiter gilt.', 'People are missing from the full export, but their reports are still in force at the BZSt.'],
    ['Die Liste unter Importe, Gesamtbestand prüfen. Als Familienkasse Leermeldungen anlegen, sonst die Personen von der Liste nehmen.', 'Check the list under Imports, Full export, or with "reports dropouts". As a Familienkasse, make Leermeldungen; otherwise take the people off the list.']],
  'import-refused': [
    ['Eine Meldedatei aus dem Eingangsordner wurde abgewiesen. Nichts daraus wurde übernommen.', 'A file of reports from the inbox was refused. Nothing in it was imported.'],
    ['Die Datei berichtigen lassen und erneut einliefern.', 'Have the file fixed, and put it into the inbox again.']],
  'conversion-doubtful': [
    ['Eine Umstellung hat IBANs ergeben, die bestätigt werden müssen.', 'A conversion gave IBANs that must be confirmed.'],
    ['Die Datensätze ansehen und vom Kontoinhaber oder seiner Bank bestätigen lassen.',
      'Look at the records, and have the account holder or their bank confirm them.']],
  'conversion-refused': [
    ['Die Datei eines Kunden wurde abgewiesen. Der Grund liegt in seinem Ausgangsordner.', "A customer's file was refused. The cause is in their outbox."],
    ['Dem Kunden helfen, die Datei zu berichtigen und erneut einzuliefern.', 'Help the customer to fix the file and send it again.']],
  'forwarding-unanswered': [
    ['Andere Institute haben weitergeleitete Datensätze nicht beantwortet. Sie gingen mit Code 40 zurück.', 'Other banks did not answer forwarded records. These were returned with code 40.'],
    ['Bei den Instituten nachfragen, oder den Kunden an die Kontoinhaber verweisen.', 'Ask those banks, or refer the customer to the account holders.']],
  'reply-flawed': [
    ['Die Antwort eines anderen Instituts enthält Datensätze, die nicht verwendbar sind.', "Another bank's reply holds records that cannot be used."],
    ['Die Fehler bei der Umstellung ansehen und vor Ablauf der Frist eine berichtigte Antwort erbitten.', "Look at the conversion's problems, and ask for a corrected reply before the deadline."]],
  'reply-note-alone': [
    ['Ein anderes Institut hat ein Begleitschreiben gesendet, aber keine IBANRUECK.', 'Another bank has sent a cover note, but no IBANRUECK.'],
    ['Das Schreiben bei der Umstellung lesen. Meldet es keine Änderung, dies dort vermerken; sonst die Datei anfordern.', 'Read the note at the conversion. If it says that nothing changed, record that there; otherwise ask for the file.']],
  'reply-late': [
    ['Ein anderes Institut hat geantwortet, nachdem der Kunde seine Antwort schon hatte.', 'Another bank replied after the customer had been answered.'],
    ['Die Antwort bei der Umstellung herunterladen und dem Kunden mitteilen, was sie Neues enthält.', 'Download the reply from the conversion, and tell the customer what is new in it.']],
  'reply-refused': [
    ['Die Datei eines anderen Instituts ist keine IBANRUECK, beantwortet keine unserer Anfragen oder antwortet für ein drittes Institut.', "Another bank's file is not an IBANRUECK, answers none of our requests, or answers for a third bank."],
    ['Den Grund im Ausgangsordner des Instituts lesen und die Datei neu anfordern.', "Read the cause in that bank's outbox, and ask for the file again."]],
  'reply-unreadable': [
    ['Im Eingang eines anderen Instituts lässt sich eine Datei oder der Ordner nicht öffnen. Die Fristen laufen weiter.', "A file in another bank's inbox, or the folder, cannot be opened. The deadlines keep running."],
    ['Den Betrieb bitten, in den genannten Ordnern Rechte und Dateinamen zu prüfen.', 'Ask operations to check the permissions and file names in these folders.']],
  'reply-missed': [
    ['Bei Ablauf der Frist lag im Eingang eines gefragten Instituts womöglich eine Antwort, die sich nicht öffnen ließ.', 'The deadline passed while the inbox of a bank that had not replied could not be read. A reply may be in it.'],
    ['Den Betrieb bitten, die Datei lesbar zu machen. Sie erscheint dann als verspätete Antwort.', 'Ask operations to make the file readable. It then shows as a late reply.']],
  'directory-ending': [
    ['Die Bankleitzahlendatei läuft in wenigen Tagen ab, und die nächste fehlt.', 'The bank directory expires in a few days, and the next one is missing.'],
    IMPORT_EDITION],
  'directory-expired': [
    ['Die Bankleitzahlendatei ist abgelaufen. Sie wird weiter verwendet.', 'The bank directory has expired. It is still being used.'],
    IMPORT_EDITION],
  'directory-downgraded': [
    ['Eine öffentliche Bankleitzahlendatei löst eine erweiterte ab. Ihre Ergebnisse sind nicht verbindlich.', 'A public bank directory replaces an extended one. Its results are not definitive.'],
    ['Die erweiterte Ausgabe aus dem ExtraNet der Bundesbank einspielen.', "Import the extended edition from the Bundesbank's ExtraNet."]],
  'work-failed': [
    ['Ein Arbeitsschritt schlägt wiederholt fehl. Er wird weiter versucht.', 'A step of work keeps failing. It is being retried.'],
    ASK_OPERATIONS],
  'work-set-aside': [
    ['Der Dienst ist dreimal während desselben Arbeitsschritts abgebrochen. Dieser Schritt ruht, bis er freigegeben wird.', 'The service has crashed three times during the same step of work. That step waits until it is released.'],
    ['Den Betrieb bitten, die Ursache zu beheben, etwa zu wenig Speicher, und den Schritt mit „ibanwerk retry“ freizugeben.', 'Ask operations to remove the cause, such as too little memory, and to release the step with "ibanwerk retry".']],
  'inbox-file-left': [
    ['Im Eingang liegen Dateien außerhalb der bekannten Ordner.', 'The inbox holds files outside the known folders.'],
    ['Die Dateien in den Ordner des Kunden oder Melders verschieben.', "Move them to the customer's or Melder's folder."]],
  'inbox-file-too-large': [
    ['Eine Datei im Eingang ist größer als erlaubt.', 'A file in the inbox is larger than allowed.'],
    ['Die Datei teilen oder limits.inputBytes erhöhen lassen.', 'Split the file, or have limits.inputBytes raised.']],
} as const satisfies Record<string, readonly [cause: Pair, nextStep: Pair]>;

export type FindingKind = keyof typeof TEXTS;

export const FINDING_KINDS = Object.keys(TEXTS) as FindingKind[];

/**
 * A dismissed finding stays dismissed when it is raised again. These kinds come back instead: `always`, since each
 * raising tells of a new event, or `if-changed`, once their parameters differ from those that were dismissed.
 */
export const RETURNS_AFTER_DISMISSAL: Partial<Record<FindingKind, 'always' | 'if-changed'>> = {
  'conversion-doubtful': 'always',
  'reply-late': 'always',
  'journal-ahead': 'always',
  'journal-missing': 'always',
  'journal-begun-anew': 'always',
  'journal-incomplete': 'always',
  'imported-before-adoption': 'always',
  'reply-flawed': 'if-changed',
  'reply-unreadable': 'if-changed',
};

/** Undefined for a text that is no kind of finding. */
export function findingCause(kind: string): Translated | undefined {
  return Object.hasOwn(TEXTS, kind) ? explainFinding(kind).cause : undefined;
}

/** A stored finding may be of a kind that this version does not have. */
export function explainFinding(kind: string): Explanation {
  const [cause, nextStep] = (Object.hasOwn(TEXTS, kind) && TEXTS[kind as FindingKind]) || [
    [`Befund „${kind}“.`, `Finding "${kind}".`],
    ['Den Betrieb fragen.', 'Ask operations.'],
  ];
  return {
    code: kind,
    cause: { de: cause[0], en: cause[1] },
    nextStep: { de: nextStep[0], en: nextStep[1] },
  };
}
