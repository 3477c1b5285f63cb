// Tells totals, footers and members who pay cash from the rows that have an account.
import { FOOTER_LABEL, TOTAL_LABEL, looksLikeBlz } from 'ibanwerk/files';
import { hasLabelledNumber, ibanIn, isBlank, pairIn } from './list-spellings.js';

/** The cells of a row in the columns that are read. */
export interface AccountCells {
  readonly blz: string;
  readonly account: string;
  readonly iban: string;
}

const DATE_OR_AMOUNT = /\b(\d\d?\.\d\d?\.\d{2,4}|\d{4}-\d\d-\d\d)\b|[\d.]+,\d\d\b/g;

/**
 * Whatever might be an account, even a spoilt one or one in the wrong column, is answered as a record.
 * `leftOut` are the row's cells in columns that look like account data and are not read.
 */
export function hasNoAccount(
  cells: readonly string[],
  { blz, account, iban }: AccountCells,
  leftOut: readonly string[],
  isBlz: (blz: number) => boolean,
): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => !isBlank(cell));
  // A row with another delimiter than the file's is one cell.
  const pieces = filled.flatMap((cell) => cell.split(/[;,\t|/]/));
  const isKnownBlz = (text: string): boolean => looksLikeBlz(text) && isBlz(Number(text.replace(/\D/g, '')));
  if (pieces.some(isKnownBlz) || filled.some(ibanIn) || pairIn(account, isBlz)) return false;

  // A control total adds up the BLZ and the account numbers. "Total Tankstelle" is a name.
  const labels = filled.slice(0, 2);
  if (labels.some((cell) => TOTAL_LABEL.test(cell) && /^\W*$/.test(cell.replace(TOTAL_LABEL, ''))))
    return true;
  const numbers = `${blz};${account};${iban}`;
  if (looksLikeBlz(blz) || /\d{8}/.test(numbers) || /(\d[ -]?){5}/.test(numbers.replace(DATE_OR_AMOUNT, '')))
    return false;
  if (filled.length === 1 && /\p{L}{3}/u.test(filled[0] ?? '')) return true;
  if (filled.some(hasLabelledNumber) || leftOut.some((cell) => /(\d ?){6}/.test(cell))) return false;
  return (
    labels.some((cell) => TOTAL_LABEL.test(cell) || FOOTER_LABEL.test(cell)) ||
    [blz, account, iban].every(isBlank)
  );
}
