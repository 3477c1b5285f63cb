import { accountHeader, cleanCell, type Row, type TableSpec } from 'ibanwerk/files';
import { readAccountNumber, readBlz } from '../account-fields.js';
import { blzIn, ibanIn, pairIn } from './list-spellings.js';

export const LIST_ROLES = ['blz', 'account', 'iban', 'bic'] as const;
export type ListRole = (typeof LIST_ROLES)[number];

export const BLZ_NAMES = [
  'BLZ',
  'Bankleitzahl',
  'Bankleitzahl (BLZ)',
  'Bank code',
  'Bank sort code',
  'Sort code',
];
// prettier-ignore
export const ACCOUNT_NAMES = [
  'Kontonummer', 'Konto', 'KontoNr', 'Kto', 'KtoNr', 'Ktonummer', 'Bankkonto', 'Bankkontonummer',
  'Account', 'Account number', 'Account no',
];

/** `accountLike` finds many more names than these, and all those of the BIC. */
export const LIST: TableSpec<ListRole> = {
  what: 'an IBANHIN file (145 characters a record, or 12 columns) or an account list',
  columns: {
    blz: [...BLZ_NAMES, 'BLZ alt'],
    account: [...ACCOUNT_NAMES, 'KtoNr alt', 'Konto alt', 'Kontonummer alt'],
    iban: ['IBAN', 'IBAN alt'],
    bic: [],
  },
  required: [['blz', 'account'], ['iban']],
  accountLike: true,
};

/** The columns of a list in which no header names them, where the cells leave no doubt. */
export function columnsByContent(
  rows: readonly Row[],
  isBlz: (blz: number) => boolean,
): Map<ListRole, number[]> | undefined {
  const data = rows.filter(({ cells }) =>
    cells.some((cell) => /(\d\W?){8}/.test(cell) && !/^\d{4}-\d\d-\d\d/.test(cell)),
  );
  const above = rows.filter(({ line }) => line < (data[0]?.line ?? 0));
  const columns = [
    ...new Set(data.flatMap(({ cells }) => cells.flatMap((cell, at) => (cell === '' ? [] : at)))),
  ];
  const cellsAt = (at: number): string[] => data.map(({ cells }) => cleanCell(cells[at] ?? ''));
  const where = (test: (cell: string, at: number) => boolean): number[] =>
    columns.filter((at) => 2 * cellsAt(at).filter((cell) => test(cell, at)).length > data.length);

  // Under a header such as "Bankverbindung", a cell may also name the bank. Any other free text is not searched.
  const headerOf = (at: number): ReturnType<typeof accountHeader> =>
    above.map(({ cells }) => accountHeader(cells[at] ?? '', cellsAt(at))).find((said) => said?.role);
  const mayHold = (cell: string, at: number): boolean =>
    /^(iban|blz|bankleitzahl|konto|kto|[a-z]{2}\s?\d\d|\d)/i.test(cell) || headerOf(at) !== undefined;
  const whole = where((cell, at) => mayHold(cell, at) && (ibanIn(cell) ?? pairIn(cell, isBlz)) !== undefined);
  const named = whole.filter(headerOf);
  const chosen = named.length > 0 ? named : whole;
  if (chosen.length > 0) {
    const areIbans = chosen.some((at) => cellsAt(at).every((cell) => !pairIn(cell, isBlz)));
    return new Map<ListRole, number[]>(
      areIbans
        ? [['iban', chosen]]
        : [
            ['blz', chosen],
            ['account', chosen],
          ],
    );
  }

  // Two columns of numbers side by side, and no third: else a member's number could pass for the account.
  const numbers = columns.filter((at) =>
    cellsAt(at).some((cell) => typeof readAccountNumber(cell) === 'number'),
  );
  const blz = where((cell) => isBlz(Number(readBlz(blzIn(cell)))));
  const account = numbers.filter((at) => !blz.includes(at));
  const hasHeader = above.some(({ cells }) => numbers.every((at) => cells[at]?.trim()));
  const [left = 0, right = 0] = [blz[0], account[0]];
  // A number in the first column, with more than the BLZ after it, is more likely a running number.
  const mayCount = right === 0 && columns.length > 2;
  // Postcodes and amounts are shorter than most accounts.
  const isLong = where((cell) => /(\d\W?){6}/.test(cell)).includes(right);
  const isPair = blz.length === 1 && account.length === 1 && Math.abs(left - right) === 1;
  if (!isPair || !isLong || hasHeader || mayCount) return undefined;
  return new Map([
    ['blz', blz],
    ['account', account],
  ]);
}
