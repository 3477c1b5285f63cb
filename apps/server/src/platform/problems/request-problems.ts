import type { z } from 'zod';
import type { ErrorCode, Translated } from '../../contract/index.js';
import { ASK_OPERATIONS, step, type ProblemTexts } from './next-steps.js';

const FIX_INPUT = step('Die Eingabe berichtigen.', 'Fix the input.');
const RELOAD = step(
  'Die Seite neu laden und den jetzigen Stand prüfen.',
  'Reload the page, and look at the present state.',
);

type Dashed<Name> = Name extends `${infer Head}_${infer Rest}` ? `${Head}-${Dashed<Rest>}` : Name;

/** Problems of a request that does not fit the contract. Their codes are zod's. */
export const REQUEST_PROBLEMS: Record<Dashed<z.core.$ZodIssueCode>, ProblemTexts[string]> = {
  'invalid-type': ['Die Angabe fehlt oder hat den falschen Typ.', FIX_INPUT],
  'too-small': ['Die Angabe ist leer, zu kurz oder zu klein.', FIX_INPUT],
  'too-big': ['Die Angabe ist zu lang oder zu groß.', FIX_INPUT],
  'invalid-format': ['Die Angabe hat nicht die verlangte Form.', FIX_INPUT],
  'invalid-value': ['Die Angabe ist keiner der erlaubten Werte.', FIX_INPUT],
  'invalid-union': ['Die Angaben passen zu keiner der erlaubten Formen.', FIX_INPUT],
  'invalid-key': ['Ein Feldname ist ungültig.', FIX_INPUT],
  'invalid-element': ['Ein Eintrag der Liste ist ungültig.', FIX_INPUT],
  'not-multiple-of': ['Die Zahl ist kein erlaubter Wert.', FIX_INPUT],
  'unrecognized-keys': ['Die Anfrage enthält unbekannte Felder oder Filter.', FIX_INPUT],
  custom: ['Die Angabe ist hier nicht erlaubt.', FIX_INPUT],
};

// prettier-ignore
/** The next step after each error of the API. Null where the error's message says it already. */
export const ERROR_STEPS: Record<ErrorCode, Translated | null> = {
  'invalid-request': step('Die Eingabe prüfen und erneut versuchen.', 'Check the input, and try again.'),
  unauthenticated: null,
  'login-failed': step('Die Eingabe prüfen. Ein neues Passwort vergibt die Administration.', 'Check the input. An admin can set a new password.'),
  forbidden: step('Die Administration um die nötige Rolle bitten.', 'Ask an admin for the role that you need.'),
  'session-needed': step('Mit Benutzername und Passwort oder über Single Sign-on anmelden.', 'Log in with a password or by single sign-on.'),
  'all-melder-needed': step('Die Administration um Zugriff auf alle Melder bitten.', 'Ask an admin for access to all Melder.'),
  'cursor-void': null,
  'assignee-unfit': null,
  csrf: null,
  'wrong-password': step('Die Eingabe prüfen. Ein neues Passwort vergibt die Administration.', 'Check the input. An admin can set a new password.'),
  'four-eyes': step('Eine andere Person um die Freigabe bitten.', 'Ask someone else to release it.'),
  'not-found': step('Den Link prüfen oder über die Liste suchen.', 'Check the link, or look in the list.'),
  'already-settled': RELOAD,
  'wrong-state': RELOAD,
  'name-taken': step('Einen anderen Namen wählen.', 'Choose another name.'),
  'last-admin': step('Zuerst einer anderen Person die Rolle Administration geben.', 'Give someone else the role admin first.'),
  'too-large': step('Die Datei teilen oder den Betrieb nach der Grenze fragen.', 'Split the file, or ask operations about the limit.'),
  'wrong-media-type': step('Den Content-Type senden, den die Beschreibung der API nennt.', 'Send the content type that the description of the API names.'),
  'input-refused': step('Die Daten berichtigen und erneut senden.', 'Fix the data, and send it again.'),
  'idempotency-key-reused': step('Für jede neue Anfrage einen neuen Schlüssel verwenden.', 'Use a new key for each new request.'),
  throttled: null,
  internal: ASK_OPERATIONS,
  unavailable: step('Später erneut versuchen. Hält die Störung an, den Betrieb informieren.', 'Try again later. If it lasts, tell operations.'),
};
