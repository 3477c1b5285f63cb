import { normalizeIban } from 'ibanwerk/accounts';
import { Amount, decimalsOf } from '../amount.js';
import {
  ACCOUNT_CONFLICT,
  checkBic,
  checkBicOfIban,
  checkGermanAccount,
  checkIban,
  isAccountConflict,
} from '../account-checks.js';
import type { Collector } from '../collector.js';
import { parseDate } from '../dates.js';
import { TEXT_KEYS } from '../dtaus/layouts.js';
import { amountFault } from '../iso20022/scheme.js';
import type { Account } from '../model.js';
import { type AccountPrefix, type Cells, type Column, type ColumnType, type SupaKind } from './columns.js';
import { checkSepaCells } from './sepa.js';

/** `1.234` and `1,234` may be a thousand times more. */
const AMBIGUOUS_AMOUNT = /^[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN_AMOUNT = /^\d{1,18}(\.\d{1,18})?$/;
/** As spreadsheets save them. */
const GERMAN_AMOUNT = /^(\d{1,18}|\d{1,3}(\.\d{3}){1,5}),\d{1,18}$/;
const ENGLISH_AMOUNT = /^\d{1,3}(,\d{3}){1,5}\.\d{1,18}$/;

/** One row's cells, checked and in the specification's form. A cell that cannot be read counts as empty. */
export class Row {
  readonly cells: Cells = {};
  private readonly given = new Set<Column>();

  constructor(
    readonly line: number,
    private readonly out: Collector,
    /** Of the row's amount. */
    private readonly currency: string,
  ) {}

  set(column: Column, type: ColumnType, text: string): void {
    if (text === '') return;
    this.given.add(column);
    this.cells[column] = this.parse(column, type, text);
  }

  error(column: Column, code: string, message: string): undefined {
    this.out.error(code, message, { line: this.line, field: column });
  }

  /** What the specification asks of a row beyond the types of its cells. */
  check(kind: SupaKind): void {
    const { cells } = this;
    if (kind === 'payments') return this.checkPayment();
    if (kind === 'transactions') {
      this.require('BookgDt', 'ValDt', 'Amt', 'AmtCcy', 'CdtDbtInd');
      this.checkAccount('Ownr');
    } else if (kind === 'contacts') {
      this.require('RmtdNm');
      // The specification is older than accounts that are known by their IBAN alone.
      if (!cells.RmtdAcctIBAN) this.require('RmtdAcctNo', 'RmtdAcctBankCode');
    } else {
      this.require('AcctTpCd');
      if (!cells.AcctIBAN) this.require('AcctNo', 'AcctBankCode');
      if (cells.AcctTpCd !== 'PRTF') this.require('AcctCcy');
      if (cells.BalAmt) this.require('BalCdtDbtInd');
      // Cash, cards and securities have numbers of their own.
      if (cells.AcctTpCd !== 'GIRO') return;
    }
    this.checkAccount(kind === 'accounts' ? '' : 'Rmtd');
  }

  private parse(column: Column, type: ColumnType, text: string): string | undefined {
    const place = { line: this.line, field: column };
    if (/\p{Cc}/u.test(text)) this.error(column, 'character', 'the text holds a control character');
    if (typeof type === 'number') {
      if (text.length > type)
        this.error(column, 'too-long', `the text has ${text.length} characters; ${type} are allowed`);
      return text;
    }
    if (type === 'amount') return this.amount(column, text);
    if (type === 'date') return this.date(column, text);
    const code = type === 'iban' ? normalizeIban(text) : text.toUpperCase();
    if (type === 'iban') checkIban(this.out, code, place);
    else if (type === 'bic') checkBic(this.out, code, place);
    else if (typeof type !== 'string') {
      if (!type.includes(code))
        return this.error(column, 'bad-value', `"${text}" is not one of ${type.join(', ')}`);
    } else if (!(type === 'country' ? /^[A-Z]{2}$/ : /^[A-Z]{3}$/).test(code))
      return this.error(column, 'bad-value', `"${text}" is not the ISO code of a ${type}`);
    return code;
  }

  private amount(column: Column, text: string): string | undefined {
    if (!AMBIGUOUS_AMOUNT.test(text) || decimalsOf(this.currency.toUpperCase()) === 3) {
      if (PLAIN_AMOUNT.test(text)) return text;
      if (GERMAN_AMOUNT.test(text)) return text.replaceAll('.', '').replace(',', '.');
      if (ENGLISH_AMOUNT.test(text)) return text.replaceAll(',', '');
    }
    return this.error(column, 'bad-amount', `"${text}" is not an amount; write it as 1234.56, with no sign`);
  }

  private date(column: Column, text: string): string | undefined {
    const day = text.replace(/^(.{8,10})[T ]\d\d:\d\d\S*$/, '$1');
    const german = day.replace(/\b\d\./g, '0$&');
    const date = parseDate(day.replaceAll('/', '-'), 'YYYY-MM-DD') ?? parseDate(german, 'DD.MM.YYYY');
    return date ?? this.error(column, 'bad-date', `"${text}" is not a date; write it as YYYY-MM-DD`);
  }

  private require(...columns: Column[]): void {
    for (const column of columns)
      if (!this.given.has(column)) this.error(column, 'missing', 'the value is missing');
  }

  private checkPayment(): void {
    const { cells } = this;
    this.require('SvcLvl', 'PmtMtd', 'Amt', 'AmtCcy', 'OwnrAcctCtry', 'RmtdNm', 'RmtdAcctCtry');
    const amount = Amount.parse(cells.Amt ?? '');
    // DTAUS has the same bounds as SEPA.
    const fault = amount && amountFault(amount);
    if (amount?.units === 0n) this.error('Amt', 'zero-amount', 'the amount is zero');
    else if (fault) this.error('Amt', fault.code, fault.message);
    if (cells.AmtCcy && cells.AmtCcy !== 'EUR')
      this.error('AmtCcy', 'bad-value', 'SEPA and DTA payments are in EUR');
    for (const prefix of ['Ownr', 'Rmtd'] as const) {
      if (cells.SvcLvl === 'SEPA') this.require(`${prefix}AcctIBAN`);
      if (cells.SvcLvl === 'DTA') this.requireGerman(prefix);
      this.checkAccount(prefix);
      this.checkAgreement(prefix);
    }
    if (cells.SvcLvl === 'SEPA') this.checkSepaPayment();
    this.checkTextKey();
  }

  private requireGerman(prefix: AccountPrefix): void {
    this.require(`${prefix}AcctNo`, `${prefix}AcctBankCode`);
    if ((this.cells[`${prefix}AcctCtry`] ?? 'DE') !== 'DE')
      this.error(`${prefix}AcctCtry`, 'bad-value', 'a DTA payment needs the country DE');
  }

  private checkSepaPayment(): void {
    checkSepaCells(this.cells, this.line, this.out);
    const warn = (column: Column, message: string): void => {
      if (!this.given.has(column)) this.out.warning('missing', message, { line: this.line, field: column });
    };
    for (const column of ['OwnrAcctBIC', 'RmtdAcctBIC'] as const)
      warn(column, 'SUPA asks for a BIC, though SEPA no longer does');
    if (this.cells.PmtMtd === 'DD')
      for (const column of ['MndtId', 'CdtrId'] as const) warn(column, 'a SEPA debit needs this value');
  }

  private checkTextKey(): void {
    const { cells } = this;
    if (cells.TextKeyExt) this.require('TextKey');
    if (!cells.TextKey) return;
    // A spreadsheet drops the leading zeros.
    const key = (cells.TextKey = cells.TextKey.padStart(2, '0'));
    const supplement = (cells.TextKeyExt = (cells.TextKeyExt ?? '').padStart(3, '0'));
    const allowed: readonly string[] = cells.PmtMtd === 'DD' ? TEXT_KEYS.LK : TEXT_KEYS.GK;
    if (cells.PmtMtd && !allowed.includes(key))
      this.error(
        'TextKey',
        'bad-value',
        `the text key of ${cells.PmtMtd} must be ${allowed.join(' or ')}, not "${key}"`,
      );
    if (!/^\d+$/.test(supplement)) this.error('TextKeyExt', 'not-numeric', `"${supplement}" is not a number`);
  }

  /** An IBAN must agree with the BLZ, the number and the BIC beside it. */
  private checkAgreement(prefix: AccountPrefix): void {
    const { line, out } = this;
    const account = accountOf(this.cells, prefix);
    checkBicOfIban(out, account, () => ({ line, field: `${prefix}AcctBIC` }));
    if (!isAccountConflict(account, out.converter)) return;
    const place = { line, field: `${prefix}AcctIBAN` };
    if (out.converter) out.error('account-conflict', ACCOUNT_CONFLICT, place);
    else
      out.warning(
        'account-conflict',
        `${ACCOUNT_CONFLICT}, unless the bank directory maps one to the other`,
        place,
      );
  }

  private checkAccount(prefix: AccountPrefix): void {
    const [blzColumn, numberColumn] = [`${prefix}AcctBankCode`, `${prefix}AcctNo`] as const;
    const [blz, number] = [this.cells[blzColumn], this.cells[numberColumn]];
    if (!blz || !number || countryOf(this.cells, prefix) !== 'DE') return;
    const { line } = this;
    checkGermanAccount(this.out, [blz, { line, field: blzColumn }], [number, { line, field: numberColumn }]);
  }
}

/** Where no column says it, a bank code of eight digits is taken for a BLZ: SUPA is a German format. */
function countryOf(cells: Cells, prefix: AccountPrefix): string | undefined {
  const stated =
    cells[`${prefix}AcctCtry`] ??
    cells[`${prefix}AcctIBAN`]?.slice(0, 2) ??
    cells[`${prefix}AcctBIC`]?.slice(4, 6);
  return stated ?? (/^\d{8}$/.test(cells[`${prefix}AcctBankCode`] ?? '') ? 'DE' : undefined);
}

export function accountOf(cells: Cells, prefix: AccountPrefix): Account {
  return {
    country: countryOf(cells, prefix),
    iban: cells[`${prefix}AcctIBAN`],
    number: cells[`${prefix}AcctNo`],
    bic: cells[`${prefix}AcctBIC`],
    bankCode: cells[`${prefix}AcctBankCode`],
  };
}
