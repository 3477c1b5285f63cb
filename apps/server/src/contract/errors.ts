import { z } from 'zod';
import { problem, translated } from './values.js';

/** Every way in which a request fails: its status, and what to tell a person. */
export const ERRORS = {
  'invalid-request': [
    400,
    'Die Eingabe ist unvollständig oder ungültig.',
    'The input is incomplete or invalid.',
  ],
  unauthenticated: [401, 'Bitte melden Sie sich an.', 'Please log in.'],
  'login-failed': [401, 'Benutzername oder Passwort ist falsch.', 'The user name or the password is wrong.'],
  forbidden: [403, 'Ihre Rolle erlaubt das nicht.', 'Your role does not allow this.'],
  'all-melder-needed': [
    403,
    'Das geht nur mit Zugriff auf alle Melder. Ihr Zugang ist auf einzelne Melder beschränkt.',
    'This needs access to all Melder. Your access is limited to some of them.',
  ],
  'session-needed': [
    403,
    'Das geht nur mit persönlicher Anmeldung, nicht mit einem Token.',
    'This needs a personal login, not a token.',
  ],
  csrf: [
    403,
    'Die Anfrage kam nicht von dieser Seite. Bitte laden Sie neu.',
    'The request did not come from this site. Please reload.',
  ],
  'wrong-password': [403, 'Das bisherige Passwort ist falsch.', 'The current password is wrong.'],
  'four-eyes': [
    403,
    'Freigeben darf nur, wer keine Meldung dieser Lieferung importiert oder korrigiert hat.',
    'Only someone who neither imported nor corrected any of its reports may release a delivery.',
  ],
  'not-found': [404, 'Das gibt es nicht oder nicht mehr.', 'This does not exist, or no longer does.'],
  'already-settled': [409, 'Das wurde inzwischen erledigt.', 'This has been settled in the meantime.'],
  'wrong-state': [
    409,
    'Im jetzigen Zustand ist das nicht möglich.',
    'This is not possible in the present state.',
  ],
  'name-taken': [409, 'Dieser Name ist schon vergeben.', 'This name is taken.'],
  'last-admin': [
    409,
    'Mindestens ein aktiver Administrator für alle Melder muss bleiben.',
    'At least one active admin of all Melder must remain.',
  ],
  'cursor-void': [
    410,
    'Diese Lesemarke gilt nicht mehr. Bitte lesen Sie die Änderungen von vorn.',
    'This cursor is no longer valid. Please read the changes from the beginning.',
  ],
  'too-large': [413, 'Die Datei oder Anfrage ist zu groß.', 'The file or request is too large.'],
  'wrong-media-type': [
    415,
    'Die Anfrage hat den falschen Inhaltstyp.',
    'The request has the wrong content type.',
  ],
  'input-refused': [
    422,
    'Die Daten wurden abgewiesen. Nichts wurde übernommen.',
    'The data was refused. Nothing was stored.',
  ],
  'assignee-unfit': [
    422,
    'Dieser Benutzer kann den Fall nicht bearbeiten. Bitte wählen Sie jemand anderen.',
    'This user cannot work on the case. Please choose someone else.',
  ],
  'idempotency-key-reused': [
    422,
    'Der Idempotenzschlüssel gehört zu einer anderen Anfrage.',
    'The idempotency key belongs to another request.',
  ],
  throttled: [
    429,
    'Zu viele Fehlversuche. Bitte versuchen Sie es später erneut.',
    'Too many failed attempts. Please try again later.',
  ],
  internal: [500, 'Ein interner Fehler ist aufgetreten.', 'An internal error occurred.'],
  unavailable: [503, 'Der Dienst ist gerade nicht verfügbar.', 'The service is not available just now.'],
} as const satisfies Record<string, readonly [status: number, de: string, en: string]>;

export type ErrorCode = keyof typeof ERRORS;
export const errorCode = z.enum(Object.keys(ERRORS) as ErrorCode[]).meta({ id: 'ErrorCode' });

/** The body of every error, as application/problem+json (RFC 9457). */
export const problemDetails = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.number().int(),
    detail: z.string().optional().describe('The particulars, in English'),
    code: errorCode,
    message: translated,
    advice: translated
      .optional()
      .describe('The particular cause or the next step, unless `problems` give them'),
    problems: z.array(problem).optional(),
  })
  .meta({ id: 'ProblemDetails' });
export type ProblemDetails = z.infer<typeof problemDetails>;
