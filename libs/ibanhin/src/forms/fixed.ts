import { ibanOf, type Outcome } from 'ibanwerk/accounts';
import { decode } from 'ibanwerk/files';
import type { FaultName } from '../faults.js';
import { RECORD, mapFields, type Entry } from '../record.js';
import { NOT_ASCII, fromRaw } from './byte-text.js';
import type { Cursor } from './cursor.js';
import type { FixedForm } from './form.js';
import type { Syntax } from './scan.js';

const { oldIban, account, reserve, bic, iban, code } = RECORD.fields;

/** A record's raw text, by positions. */
interface Positions {
  readonly length: number;
  slice(start: number, end?: number): string;
}

const CHARACTER =
  '[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3}|[^]';

/** Besides a byte, what the program that padded a UTF-8 record may have counted as one position. */
const UNITS = [
  new RegExp(CHARACTER, 'g'),
  // A letter with its combining accents, if the text was decomposed afterwards.
  new RegExp(`(?:${CHARACTER})(?:\\xcc[\\x80-\\xbf])*`, 'g'),
  // A UTF-16 code unit.
  new RegExp(`[\\x80-\\xbf\\xf0-\\xf4][\\x80-\\xbf]|${CHARACTER}`, 'g'),
];

/** Fields 5a to 5c. Shifted by any number of positions, they do not match. */
const FIELD_5 = /^(?:0000| {4}|[A-Z]{2}\d\d)[1-9]\d{7}[ \d]{10} ?$/i;

const fits = (record: Positions): boolean => FIELD_5.test(record.slice(oldIban.start, account.end + 1));

const endsInPlace = (record: Positions): boolean =>
  record.length === RECORD.length || /^[A-Z]{2}/i.test(record.slice(RECORD.length, RECORD.length + 2));

/** Counts positions in the way that puts the fields in their places. */
function positionsOf(raw: string): Positions {
  if (!NOT_ASCII.test(raw) || fits(raw)) return raw;
  const countings: Positions[] = [];
  for (const unit of UNITS) {
    const units = raw.match(unit) ?? [];
    const counting: Positions = {
      length: units.length,
      slice: (start, end) => units.slice(start, end).join(''),
    };
    if (fits(counting)) return counting;
    countings.push(counting);
  }
  return [...countings, raw].find(endsInPlace) ?? countings[0] ?? raw;
}

/** Fields 4 to 6 with mostly digits in field 5, or a record's blank end. */
const LOOKS = [
  /^[A-Z]{2}.{35}[A-Z\d ]{15}(?=(?: *\d){9})[\d ]{9,18}(?: {20}| *$)/is,
  /^DE.{68} {31}(?:0{22}| {22}) {20}/is,
];

/** Looser than a valid record: enough to tell the form. */
export function looksFixed(raw: string): boolean {
  const record = positionsOf(raw);
  return (/^[A-Z]{2}/i.test(raw) && record !== raw && fits(record)) || LOOKS.some((look) => look.test(raw));
}

/** A well-formed record, wherever it starts. */
export const ANY_RECORD = /DE.{46}(?:0000| {4}|DE\d\d)[1-9]\d{17} {20}/s;

/** Without line ends, one lost or added byte would shift all later records. So a record ends where the next one starts. */
function upToNextRecord(raw: string): string {
  const whole = positionsOf(raw).slice(0, RECORD.length);
  if (raw.startsWith('DE', whole.length)) return whole;
  const distance = raw.slice(account.end).search(ANY_RECORD);
  return distance >= 0 && distance < RECORD.length ? raw.slice(0, account.end + distance) : whole;
}

export function fixedSyntax(form: FixedForm): Syntax {
  return {
    form,
    // Four bytes are the most that a position takes.
    reach: form.lineEnd === '' ? 4 * RECORD.length : Infinity,
    take: (cursor, raw) => takeFixed(cursor, raw, form),
  };
}

function takeFixed(cursor: Cursor, ahead: string, { lineEnd }: FixedForm): Entry | null {
  const { line } = cursor;
  const raw = lineEnd === '' ? upToNextRecord(ahead) : ahead;
  const record = positionsOf(raw);
  const rest = record.slice(RECORD.length);
  const anotherFollows = rest !== '' && looksFixed(rest);
  const length = raw.length - (anotherFollows ? rest.length : 0);
  const endsFile = cursor.endsAfter(length);
  if (cursor.skip(length) || lineEnd === '') cursor.line++;
  if (isBlank(raw.slice(0, length))) return null;

  const fields = mapFields((name) => {
    const { start, end } = RECORD.fields[name];
    return fieldText(record.slice(start, end)).trim();
  });
  const sent = record.slice(0, reserve.end) + ' '.repeat(Math.max(0, reserve.end - record.length));
  const fault = anotherFollows || isBlank(rest) ? accountFault(record, endsFile) : 'too-long';
  return { line, fields, sent: [sent], fault };
}

// eslint-disable-next-line no-control-regex -- tapes and DOS editors fill up with these
const isBlank = (raw: string): boolean => /^[\s\x00\x1a]*$/.test(raw);

/** The procedure prescribes DIN 66003, which has umlauts where ASCII has brackets. */
function fieldText(raw: string): string {
  if (NOT_ASCII.test(raw)) return fromRaw(raw);
  return /[[-\]{-~]/.test(raw) ? decode(Buffer.from(raw), 'din-66003') : raw;
}

/** A short line is fine if it has only lost the blanks after a left-aligned number. */
function accountFault(record: Positions, endsFile: boolean): FaultName | undefined {
  if (record.length >= account.end) return undefined;
  return endsFile || /^[0 ]/.test(record.slice(account.start)) ? 'cut-off' : undefined;
}

/** Fields 7 to 10. */
export function fixedAnswer(answer: Outcome): string {
  const ibanText = ibanOf(answer) ?? '0'.repeat(iban.length);
  return (answer.bic ?? '').padEnd(bic.length) + ibanText.padEnd(code.start - iban.start) + answer.code;
}
