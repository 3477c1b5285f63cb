// The messages of the customer log (DFÜ-Abkommen, Anlage 2, 1.7.2.5 and 1.7.3).

/** Where an order's messages differ, the one that comes first here decides. */
export const OUTCOMES = ['failed', 'unknown', 'signed', 'waiting', 'transferred', 'no-data'] as const;

/** `signed`: the bank has accepted the signatures. `transferred`: the file has arrived, and no more is known. */
export type OrderOutcome = (typeof OUTCOMES)[number];

export interface LogMessage {
  readonly line: number;
  /** As the bank wrote it. */
  readonly text: string;
  /** The number in brackets, or that of the text in a log without numbers. */
  readonly code: string | null;
  /** Null for a remark, such as that the transfer was compressed. */
  readonly outcome: OrderOutcome | null;
}

/** The wordings, German and English, serve only for logs without numbers. They are matched against `plain` text. */
// prettier-ignore
const MESSAGES: readonly (readonly [code: string | null, outcome: OrderOutcome | null, wording: RegExp])[] = [
  ['01', 'transferred', /^(uebertragung in ordnung|transmission successful)$/],
  ['02', 'failed', /^(abbruch der uebertragung|transmissi?on aborted)/],
  ['03', null, /^(dat\w+ unverschluesselt|data transfer not encrypted)$/],
  ['04', null, /^(dat\w+ verschluesselt|data transfer encrypted)$/],
  ['05', null, /^(dat\w+ komprimiert|data transfer compressed)$/],
  ['06', null, /^(dat\w+ unkomprimiert|data transfer not compressed)$/],
  ['07', 'no-data', /^(keine daten vorhanden|no data available)$/],
  ['21', null, /^(unterschriftspruefung|signature verification)$/],
  ['22', 'waiting', /originaldatei noch nicht uebertragen$|original file still not sent$/],
  ['23', 'waiting', /^(unterschriften noch nicht uebertragen|electronic signatures still not sent)$/],
  ['24', 'signed', /^(unterschriften in ordnung|electronic signatures correct)$/],
  ['25', 'failed', /^(unterschriften fehlerhaft|electronic signatures incorrect)/],
  ['26', 'failed', /mehrfach unterschrieben|signed multiple times/],
  ['27', 'failed', /keine unterschriftsberechtigung|no authorisation rights/],
  ['28', 'failed', /unterschrift ist falsch|signature incorrect/],
  ['29', 'failed', /identische unterschrift|identical signature/],
  ['30', 'failed', /falsche public key|key version incorrect/],
  ['31', 'failed', /kein public key|key not existent/],
  ['32', 'failed', /key noch nicht freigegeben|key not yet activated/],
  ['33', 'failed', /erforderliche anzahl von eus|insufficient numbers of signatures/],
  ['34', 'failed', /nicht bei allen eus identisch|not identical for all signatures/],
  ['35', 'failed', /datei nicht pruefbar|file not testable/],
  ['36', 'failed', /groesse der eudatei|size of the signatures/],
  ['37', 'failed', /euberechtigungen nicht ausreichend|rights insufficient/],
  ['38', 'failed', /euversion (wird nicht mehr|is no longer)/],
  ['51', 'failed', /fehler bei dekomprimierung|decompression error/],
  ['52', 'failed', /datei nicht lesbar|file cannot be read/],
  ['53', 'failed', /fehler bei entschluesselung|decryption error/],
  ['54', 'failed', /aufbau fehlerhaft|incorrect file structure/],
  ['71', 'failed', /keine berechtigung fuer konto|no account authorisation/],
  ['72', 'failed', /hoechstbetrag ueberschritten|limit exceeded/],
  [null, 'failed', /teilnehmer(eintrag nicht| gesperrt| (hat sich )?noch nicht)|user (not yet|is locked|not existent)/],
  [null, 'failed', /^eu von /],
];

/** In lower case, without punctuation, and with umlauts spelled out. */
export const plain = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .normalize('NFD')
    .replaceAll('\u0308', 'e')
    .replace(/[^a-z\s]/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/** The number decides, whatever the language. A number or a text that is not listed has the outcome `unknown`. */
export function readMessage(line: number, text: string): LogMessage {
  const stated = /\[(\d\d)\]$/.exec(text)?.[1];
  const words = plain(text);
  const known = MESSAGES.find(([code, , wording]) => (stated ? code === stated : wording.test(words)));
  return { line, text, code: stated ?? known?.[0] ?? null, outcome: known ? known[1] : 'unknown' };
}
