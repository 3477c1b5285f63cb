import { normalizeIban, splitGermanIban, type Converter, type Text } from 'ibanwerk/accounts';
import { flawAt, type Row, type Table } from 'ibanwerk/files';
import { readAccountNumber, readBlz } from '../account-fields.js';
import type { FaultName } from '../faults.js';
import { BLANK_RECORD, type Entry } from '../record.js';
import type { ListRole } from './list-columns.js';
import { hasNoAccount, type AccountCells } from './list-no-account.js';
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
  en: 'The IBAN was read; the BLZ or account beside it is different. Please find out which is current.',
};

const PART_LEFT_OUT: Text = {
  de: 'Unterkonto oder Prüfziffer stehen in einer eigenen Spalte, die nicht gelesen wurde. Bitte prüfen.',
  en: 'The sub-account or check digit has a column of its own, which was not read. Please check.',
};
const SHIFTED: Text = {
  de: 'Die Zeile hat mehr oder weniger Spalten als die Kopfzeile; die Kontonummer kann verrutscht sein. Bitte prüfen.',
  en: 'The row has more or fewer cells than the header, so the account may be in another column. Please check.',
};

const PART_OF_ACCOUNT = /unter-?\s?(konto|kto)|^(konto\W*)?(pr(ü|ue)fziffer|pz|ukto\.?)$/i;

/** The account of a row, in the terms of an IBANHIN record. */
type Numbers = Pick<Entry, 'otherIban' | 'doubt'> & { blz: string; account: string; oldIban: string };

/** Makes records of the rows of a list. */
export class ListRows {
  /** Columns that may hold the end of the account number. */
  readonly parts: readonly number[];
  private readonly used: readonly number[];
  private readonly leftOut: readonly number[];
  private readonly isBlz = (blz: number): boolean => this.converter.directory.find(blz) !== undefined;

  constructor(
    private readonly list: Table<ListRole>,
    private readonly converter: Converter,
  ) {
    this.used = [...list.positions.values()];
    const unusedWhere = (test: (name: string) => boolean): number[] =>
      list.header.cells.flatMap((name, at) => (!this.used.includes(at) && test(name.trim()) ? at : []));
    this.parts = list.has('account') ? unusedWhere((name) => PART_OF_ACCOUNT.test(name)) : [];
    this.leftOut = unusedWhere((name) => list.reading.leftOut.some(({ header }) => header === name));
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
    if (!errorCell && this.lacksAccount(row, cells)) return null;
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
      doubt: doubt ?? (oldIban === '' ? this.doubtOnColumns(row) : undefined),
    };
  }

  private lacksAccount({ cells, fault }: Row, read: AccountCells): boolean {
    const leftOut = this.leftOut.map((at) => cells[at] ?? '');
    return fault?.code !== 'bad-json' && hasNoAccount(cells, read, leftOut, this.isBlz);
  }

  /** A delimiter too many or too few between BLZ and account leaves the BLZ right, and the account wrong. */
  private doubtOnColumns({ cells }: Row): Text | undefined {
    if (this.parts.some((at) => /\d/.test(cells[at] ?? ''))) return PART_LEFT_OUT;
    const { form, header, positions } = this.list;
    const [blz = 0, account = 0] = [positions.get('blz'), positions.get('account')];
    const shift = cells.length - header.cells.length;
    const mayHaveMoved = form.kind === 'csv' && shift !== 0 && Math.min(account - 1, account + shift) > blz;
    return mayHaveMoved && /^(\d ?){5,10}$/.test(cells[account + shift] ?? '') ? SHIFTED : undefined;
  }

  /** An error in place of the BIC does no harm, and one in place of an IBAN beside BLZ and account only casts doubt. */
  private errorCell(row: Row, { blz, account }: AccountCells): FaultName | undefined {
    const isFlawed = (role: ListRole): boolean => {
      const flaw = flawAt(row, this.list.positions.get(role) ?? -1);
      // A number that has lost digits is refused as rounded, which says more.
      return flaw !== undefined && flaw.code !== 'lost-digits';
    };
    if (isFlawed('blz')) return 'error-in-blz';
    if (isFlawed('account')) return 'error-in-account';
    return isFlawed('iban') && isBlank(blz) && isBlank(account) ? 'error-in-iban' : undefined;
  }

  private numbersOf({ blz, account, iban }: AccountCells): Numbers {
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
