import { isValidIban, normalizeIban } from 'ibanwerk/accounts';
import { openTable, type Limits, type Row, type Source, type Table, type TableSpec } from 'ibanwerk/files';
import { spells } from '../account-fields.js';
import { BLANK_RECORD, type Entry } from '../record.js';
import type { Form, Reader } from './form.js';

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

const LIST: TableSpec<'blz' | 'account' | 'iban'> = {
  what: 'an IBANHIN file (145 characters a record, or 12 columns) or an account list',
  columns: {
    blz: [...BLZ_NAMES, 'BLZ alt'],
    account: [...ACCOUNT_NAMES, 'KtoNr alt', 'Konto alt', 'Kontonummer alt'],
    iban: ['IBAN', 'IBAN alt'],
  },
  required: [['blz', 'account'], ['iban']],
};

type List = Table<keyof typeof LIST.columns>;

/** A table of the customer's own, with a header that names the columns. */
export async function openList(file: Source, lineEnd: string, limits: Limits): Promise<Reader> {
  const list = await openTable(file, LIST, limits);
  return {
    form: formOf(list, lineEnd),
    async read(visitor) {
      for await (const rows of list.rows()) {
        for (const row of rows) visitor.record(entryOf(list, row));
        await visitor.pause?.();
      }
    },
  };
}

function formOf({ form, gzip, header: { cells: header } }: List, lineEnd: string): Form {
  if (form.kind === 'xlsx') return { kind: 'workbook', header };
  const { delimiter, encoding } =
    form.kind === 'csv' ? form : ({ delimiter: ';', encoding: { charset: 'utf-8', bom: true } } as const);
  return { kind: 'list', header, delimiter, encoding, gzip, lineEnd };
}

function entryOf(list: List, row: Row): Entry {
  const blz = list.value(row, 'blz');
  const account = list.value(row, 'account');
  const iban = list.value(row, 'iban');
  // Beside BLZ and account, an IBAN only tells us that they were taken out of it, and have been through their rule.
  const oldIban = (blz === '' && account === '') || spells(iban, blz, account) ? iban : '';
  // No column is known to be the reference, so the first that is not part of the account serves as one.
  const reference = row.cells.find((cell) => ![blz, account, iban, ''].includes(cell.trim())) ?? '';
  const fault = row.fault && (row.fault.code === 'too-many-cells' ? 'too-long' : 'bad-quotes');
  return {
    line: row.line,
    fields: { ...BLANK_RECORD, reference, oldIban, blz, account },
    sent: row.cells,
    fault,
    otherIban: oldIban !== iban && isValidIban(iban) ? normalizeIban(iban) : undefined,
  };
}
