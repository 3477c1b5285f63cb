// Reads the entries of a customer log (DFÜ-Abkommen, Anlage 2, 1.7.2). Lines are told by pattern, since columns vary.
import type { Line } from 'ibanwerk/files';
import { plain, readMessage, type LogMessage } from './log-messages.js';

export type Action = 'upload' | 'download' | 'signature' | 'check' | 'display' | 'other';

export interface Entry {
  readonly line: number;
  readonly time: string;
  readonly action: Action;
  host: string;
  orderType: string | null;
  orderNumber: string | null;
  fileName: string | null;
  readonly users: string[];
  readonly messages: LogMessage[];
  readonly display: string[];
}

export const ENTRY_START = /^ {0,3}(\d\d\.\d\d\.(?:\d\d){1,2} \d\d:\d\d:\d\d)(.*)$/;

const ACTIONS: readonly (readonly [Action, RegExp])[] = [
  ['upload', /^(datei zur bank uebertragen|file submitted to the bank)/],
  ['download', /^(datei von bank abgeholt|file collected from the bank)/],
  ['signature', /^(unterschrift zur bank uebertragen|electronic signature submitted)/],
  ['display', /^(anzeige dateiinhalt|display (of the )?file content)/],
];

/** The specification gives the German labels only; the English ones are assumed. */
const LABELS = new Map([
  ['hostname', 'host'],
  ['host name', 'host'],
  ['auftrag', 'order'],
  ['order', 'order'],
  ['teilnehmer', 'user'],
  ['user', 'user'],
  ['ergebnis', 'result'],
  ['result', 'result'],
  ['dateiname', 'file'],
  ['file name', 'file'],
]);

/** The order's type and, unless it is a download, its number. A long description leaves no blank before them. */
const ORDER = /([A-Z\d]{3})(?:[ \t]{1,8}([A-Z\d]{4}))?$/;

/** `lines` are those below the line with the time stamp. */
export function readEntry(line: number, time: string, heading: string, lines: readonly Line[]): Entry {
  const title = readMessage(line, heading);
  const listed = ACTIONS.find(([, wording]) => wording.test(plain(heading)))?.[0];
  const entry: Entry = {
    ...{ line, time, action: title.code === '21' ? 'check' : (listed ?? 'other') },
    ...{ host: '', orderType: null, orderNumber: null, fileName: null, users: [], display: [] },
    messages: isFault(title) ? [title] : [],
  };

  // The display of the file follows the labelled lines, after an empty line or indented less. It quotes the
  // customer's data, which must not pass for a result.
  let part: 'labels' | 'result' | 'display' = 'labels';
  let hasResult = false;
  let labelIndent = 0;
  for (const { number, text: raw } of lines) {
    const text = raw.trim();
    const indent = raw.search(/\S/);
    if (hasResult && indent < labelIndent) part = 'display';
    const [, name = '', value = ''] = /^([^:]{1,30}):\s*(.*)$/.exec(text) ?? [];
    const label: string | undefined = part === 'display' ? undefined : LABELS.get(plain(name));
    if (label) {
      take(entry, label, number, value);
      labelIndent = indent;
      hasResult ||= label === 'result';
      part = label === 'result' ? 'result' : 'labels';
    } else if (/^[=\-_*]*$/.test(text)) {
      if (hasResult) part = 'display';
    } else {
      const message = readMessage(number, text);
      if (part === 'result' || isFault(message)) entry.messages.push(message);
      else entry.display.push(text);
      if (part === 'labels' && hasResult) part = 'display';
    }
  }
  if (!hasResult || entry.messages.every(({ outcome }) => outcome === null))
    entry.messages.push({
      line,
      text: `${heading} (the entry has no result)`,
      code: null,
      outcome: 'unknown',
    });
  return entry;
}

/** A known failure, or a number that is not listed. These count wherever they stand. */
const isFault = ({ outcome, code }: LogMessage): boolean =>
  outcome === 'failed' || (outcome === 'unknown' && code !== null);

function take(entry: Entry, label: string, line: number, value: string): void {
  if (label === 'host') entry.host = value;
  if (label === 'file') entry.fileName = value;
  if (label === 'user') entry.users.push(value.replace(/\s.*/, ''));
  if (label === 'order') [, entry.orderType = null, entry.orderNumber = null] = ORDER.exec(value) ?? [];
  if (label === 'result') entry.messages.push(resultOf(entry.action, readMessage(line, value)));
}

function resultOf(action: Action, message: LogMessage): LogMessage {
  if (action === 'display' && message.text === 'OK') return { ...message, outcome: 'transferred' };
  // A signature that has arrived has yet to be checked.
  if (action === 'signature' && message.outcome === 'transferred') return { ...message, outcome: 'waiting' };
  return message;
}
