import { normalizeIban, splitGermanIban, type Converter, type Text } from 'ibanwerk/accounts';
import { flawAt, type Row, type Table } from 'ibanwerk/files';
import { readAccountNumber, readBlz } from '../account-fields.js';
import type { FaultName } from '../faults.js';
import { BLANK_RECORD, type Entry } from '../record.js';
import type { ListRole } from './list-columns.js';
import { accountIn, blzIn, ibanIn, isBlank, pairIn } from './list-spellings.js';

const JOINED: Text = {
  de: 'Die Kontonummer enthält Trennzeichen; ihre Ziffern wurden aneinandergefügt. Bitte prüfen.',
  en: 'The account number has separators; its digits were joined. Please check.',
};
const DECIMALS_OR_SUB_ACCOUNT: Text = {
  de: 'Die Endung .00 der Kontonummer wurde weggelassen; sie kann auch ein Unterkonto sein. Bitte prüfen.',
  en: 'The ending .00 of the account number was dropped; it may also be a sub-account. Please check.',
};
const OTHER_NUMBERS: Text = {
  de: 'Gelesen wurde die IBAN; die BLZ oder Kontonummer daneben ist eine andere. Bitte klären, welche gilt.',
  en: 'The IBAN was read; the BLZ or account beside it is another. Please find out which is current.',
};

const TOTAL_OR_FOOTER =
  /^\W*((gesamt|zwischen|end)?(summen?|ergebnis|anzahl)|(ins)?gesamt|(sub|grand )?total|sum|count|[uü]e?bertrag|stand|seite|page|erstellt|gedruckt|ende)\b/i;

interface Cells {
  readonly blz: string;
  readonly account: string;
  readonly iban: string;
}

/** The account of a row, in the terms of an IBANHIN record. */
type Numbers = Pick<Entry, 'otherIban' | 'doubt'> & { blz: string; account: string; oldIban: string };

/** Makes records of the rows of a list. */
export class ListRows {
  private readonly used: readonly number[];
  private readonly isBlz = (blz: number): boolean => this.converter.directory.find(blz) !== undefined;

  constructor(
    private readonly list: Table<ListRole>,
    private readonly converter: Converter,
  ) {
    this.used = [...list.positions.values()];
  }

  /** Null for a row without any account, such as a total or a footer. `text` is its line in a CSV file. */
  entryOf(row: Row, text?: string): Entry | null {
    const { list } = this;
    const cells = {
      blz: list.value(row, 'blz'),
      account: list.value(row, 'account'),
      iban: list.value(row, 'iban'),
    };
    const errorCell = row.fault && this.errorCell(row, cells);
    if (!errorCell && hasNoAccount(row, cells)) return null;
    const { blz, account, oldIban, otherIban, doubt } = this.numbersOf(cells);
    // No column is known to be the reference, so the first that is not part of the account serves as one.
    const reference = row.cells.find((cell, at) => !this.used.includes(at) && cell.trim() !== '') ?? '';
    return {
      line: row.line,
      fields: { ...BLANK_RECORD, reference, oldBic: list.value(row, 'bic'), oldIban, blz, account },
      sent: row.cells,
      text,
      fault: SHAPE_FAULTS[row.fault?.code ?? ''],
      errorCell,
      otherIban,
      doubt,
    };
  }

  /** An error in place of the BIC does no harm, and one in place of an IBAN beside BLZ and account only casts doubt. */
  private errorCell(row: Row, { blz, account }: Cells): FaultName | undefined {
    const isFlawed = (role: ListRole): boolean => {
      const flaw = flawAt(row, this.list.positions.get(role) ?? -1);
      // A number that has lost digits is refused as rounded, which says more.
      return flaw !== undefined && flaw.code !== 'lost-digits';
    };
    if (isFlawed('blz')) return 'error-in-blz';
    if (isFlawed('account')) return 'error-in-account';
    return isFlawed('iban') && isBlank(blz) && isBlank(account) ? 'error-in-iban' : undefined;
  }

  private numbersOf({ blz, account, iban }: Cells): Numbers {
    const given =
      isBlank(iban) || /^DE[0\s]*$/i.test(iban) ? undefined : (ibanIn(iban) ?? normalizeIban(iban));
    if (/^\d+$/.test(blz) && /^\d+$/.test(account) && blz !== account && !isBlank(account))
      return { blz, account, oldIban: '', otherIban: given };

    const isOneCell = this.list.positions.get('blz') === this.list.positions.get('account');
    // Where the account's column holds an IBAN, that of the BLZ often holds a BIC.
    const hasBlz = !isOneCell && !isBlank(blz) && !/^[A-Z]{6}\w{2,5}$/i.test(blz);
    const inAccount = ibanIn(account);
    if (inAccount) return { ...this.fromIban(inAccount, hasBlz ? blz : '', ''), otherIban: given };
    if (hasBlz && !isBlank(account)) return { ...this.fromPair(blz, account), otherIban: given };

    const pair = hasBlz ? undefined : pairIn(isBlank(account) ? iban : account, this.isBlz);
    if (pair && !isBlank(account)) return { ...this.fromPair(pair.blz, pair.account), otherIban: given };
    if (given && ibanIn(iban)) return this.fromIban(given, hasBlz ? blz : '', account);
    if (pair) return this.fromPair(pair.blz, pair.account);
    if (given && !hasBlz && isBlank(account)) return { blz: '', account: '', oldIban: given };
    return { blz: isOneCell ? '' : blz, account, oldIban: '' };
  }

  /** An IBAN beside at most one of BLZ and account. */
  private fromIban(iban: string, blz: string, account: string): Numbers {
    const parts = splitGermanIban(iban);
    const differs =
      (!isBlank(blz) && readBlz(blzIn(blz)) !== Number(parts?.blz)) ||
      (!isBlank(account) && readAccountNumber(accountIn(account).account) !== Number(parts?.account));
    return { blz: '', account: '', oldIban: iban, doubt: differs ? OTHER_NUMBERS : undefined };
  }

  private fromPair(blzCell: string, accountCell: string): Numbers {
    const blz = blzIn(blzCell);
    const { account, joined } = accountIn(accountCell);
    const doubt = joined
      ? JOINED
      : this.mayHaveSubAccount(blz, account)
        ? DECIMALS_OR_SUB_ACCOUNT
        : undefined;
    return { blz, account, oldIban: '', doubt };
  }

  /** `5320130.00` is a number with two decimals, unless 532013000 is another account that the bank could have. */
  private mayHaveSubAccount(blz: string, account: string): boolean {
    if (!/^\d+\.00$/.test(account)) return false;
    const ibanWith = (ending: string): string | null =>
      this.converter.convert(String(readBlz(blz)), account.slice(0, -3) + ending).iban;
    return ![null, ibanWith('')].includes(ibanWith('00'));
  }
}

const SHAPE_FAULTS: Partial<Record<string, FaultName>> = {
  'too-many-cells': 'too-long',
  'bad-quotes': 'bad-quotes',
  'bad-json': 'bad-quotes',
};

/** Whatever might be an account, even a spoilt one or one in the wrong column, is answered as a record. */
function hasNoAccount({ cells, fault }: Row, { blz, account, iban }: Cells): boolean {
  const numbers = `${blz};${account};${iban}`;
  if (/\d{8}/.test(numbers) || fault?.code === 'bad-json') return false;
  const filled = cells.filter((cell) => !isBlank(cell));
  const withoutDates = (text: string): string =>
    text.replace(/\b(\d\d?\.\d\d?\.\d{2,4}|\d{4}-\d\d-\d\d)\b/g, '');
  const hasNumber = /(\d[ -]?){5}/.test(withoutDates(numbers).replace(/[\d.]+,\d\d\b/g, ''));
  if (hasNumber || filled.some((cell) => ibanIn(cell))) return false;
  if (filled.slice(0, 2).some((cell) => TOTAL_OR_FOOTER.test(cell))) return true;
  if (
    filled.some((cell) =>
      /(?<![\d+ /-])\b[1-8]\d\d ?\d{3} ?\d\d\b(?![.,]\d\d\b)/.test(cell.trim().replaceAll(', ', ',')),
    )
  )
    return false;
  const isNote = filled.length === 1 && /\p{L}{3}/u.test(filled[0] ?? '');
  return isNote || [blz, account, iban].every(isBlank);
}
