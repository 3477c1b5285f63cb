import type { Translated } from '../../contract/index.js';

/**
 * For each problem code, the cause in German and the next step. In English, the problem's own message is the cause.
 * A cause that ends in a colon goes on with the names or numbers that the message lists after its first colon.
 */
export type ProblemTexts = Readonly<Record<string, readonly [causeInGerman: string, nextStep: Translated]>>;

export const step = (de: string, en: string): Translated => ({ de, en });

export const EXPORT_AGAIN = step(
  'Die Datei neu erzeugen lassen und unverändert hochladen.',
  'Have the file made again, and upload it unchanged.',
);
export const SAVE_AS_TABLE = step(
  'Die Tabelle ungepackt und ohne Kennwort als xlsx oder CSV speichern und hochladen.',
  'Save the table as xlsx or CSV, unpacked and without a password, and upload it.',
);
export const CHECK_FILE = step('Prüfen, ob es die richtige Datei ist.', 'Check that this is the right file.');
export const FIX_AT_SOURCE = step(
  'Den Wert im Quellsystem berichtigen und die Datei neu erzeugen.',
  'Fix the value in the source system, and make the file again.',
);
export const TELL_MAKER = step(
  'Den Fehler dem Ersteller der Datei melden und eine neue Datei anfordern.',
  'Tell whoever made the file, and ask for a new one.',
);
export const ASK_HOLDER = step(
  'Die Bankverbindung beim Kontoinhaber erfragen.',
  'Ask the account holder for the account details.',
);
export const ASK_BZST = step('Den Fall mit dem BZSt klären.', 'Ask the BZSt about it.');
export const ASK_OPERATIONS = step(
  'Den Betrieb bitten, die Ursache mit „ibanwerk doctor“ und im Log zu suchen.',
  'Ask operations to look for the cause with "ibanwerk doctor" and in the log.',
);
export const NOTHING = step('Nichts zu tun.', 'Nothing to do.');
