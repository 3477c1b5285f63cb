import { FOOTER_LABEL, TOTAL_LABEL, problem, type Problem } from 'ibanwerk/files';
import type { RawReport } from './columns.js';

/** Part of an IdNr, an IBAN, an account number or a UUID, in whatever column. A count has fewer digits in a row. */
const LONG_NUMBER = /(\d[ /-]?){9}|[\da-f]{8}-[\da-f]{4}/i;
const DATE_OR_TIME = /\b(\d\d?\.\d\d?\.\d{2,4}|\d{4}-\d\d-\d\d|\d\d?:\d\d(:\d\d)?)\b/g;

const MAX_NAMED_LINES = 10;

/** Whether a row is a total or a footer. Whatever might be a person's row, however spoilt, is none. */
export function isFooter(cells: readonly string[], raw: RawReport): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  const [first = ''] = filled;
  if (filled.some((cell) => LONG_NUMBER.test(cell.replace(DATE_OR_TIME, ';')))) return false;
  const isName =
    /\p{L}/u.test(raw.lastName) &&
    [raw.firstName, raw.birthDate].some((cell) => /\p{L}|\d\.\d|\d-\d/u.test(cell));
  if (isName || (raw.blz !== '' && raw.account !== '')) return false;
  const isSentence =
    filled.length === 1 && first === raw.idNr && /^[^;\t|]*\p{L}{3} +\p{L}{2}[^;\t|]*$/u.test(first);
  return isSentence || TOTAL_LABEL.test(first) || FOOTER_LABEL.test(first);
}

/** One warning for all lines that were skipped. */
export function footerWarnings(lines: ReadonlySet<number>): Problem[] {
  const named = [...lines].slice(0, MAX_NAMED_LINES);
  if (named.length === 0) return [];
  const more = lines.size > named.length ? ` and ${lines.size - named.length} more` : '';
  const message =
    lines.size === 1
      ? 'this line is a total or a footer, and was skipped'
      : `lines ${named.join(', ')}${more} are totals or footers, and were skipped`;
  return [problem('warning', 'footer-skipped', message, { line: named[0] })];
}
