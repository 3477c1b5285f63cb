import { normalizeIban } from 'ibanwerk/accounts';
import { Amount } from '../amount.js';
import { checkBic, checkGermanAccount, checkIban } from '../account-checks.js';
import type { Collector } from '../collector.js';
import { parseDate } from '../dates.js';
import { TEXT_KEYS } from '../dtaus/layouts.js';
import {
  SEPA_PURPOSE,
  type AccountPrefix,
  type Cells,
  type Column,
  type ColumnType,
  type SupaKind,
} from './columns.js';

/** As a German spreadsheet saves it. `1,234` is left out: it may be a thousand times more. */
const GERMAN_AMOUNT = /^(\d+|\d{1,3}(\.\d{3})+),\d\d?$/;
const ENGLISH_AMOUNT = /^\d{1,3}(,\d{3})+\.\d\d?$/;

/** One row's cells, checked and in the specification's form. A cell that cannot be read counts as empty. */
export class Row {
  readonly cells: Cells = {};
  private readonly given = new Set<Column>();

  constructor(
    readonly line: number,
    private readonly out: Collector,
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
    if (/^\d{1,18}(\.\d\d?0*)?$/.test(text) && !/^[1-9]\d{0,2}\.\d{3}$/.test(text)) return text;
    if (GERMAN_AMOUNT.test(text)) return text.replaceAll('.', '').replace(',', '.');
    if (ENGLISH_AMOUNT.test(text)) return text.replaceAll(',', '');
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
    if (Amount.parse(cells.Amt ?? '')?.units === 0n) this.error('Amt', 'zero-amount', 'the amount is zero');
    if (cells.AmtCcy && cells.AmtCcy !== 'EUR')
      this.error('AmtCcy', 'bad-value', 'SEPA and DTA payments are in EUR');
    for (const prefix of ['Ownr', 'Rmtd'] as const) {
      if (cells.SvcLvl === 'SEPA') this.require(`${prefix}AcctIBAN`);
      if (cells.SvcLvl === 'DTA') this.requireGerman(prefix);
      this.checkAccount(prefix);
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
    const { RmtInf = '', PmtMtd } = this.cells;
    if (RmtInf.length > SEPA_PURPOSE)
      this.error(
        'RmtInf',
        'too-long',
        `the text has ${RmtInf.length} characters; SEPA allows ${SEPA_PURPOSE}`,
      );
    const warn = (column: Column, message: string): void => {
      if (!this.given.has(column)) this.out.warning('missing', message, { line: this.line, field: column });
    };
    for (const column of ['OwnrAcctBIC', 'RmtdAcctBIC'] as const)
      warn(column, 'SUPA asks for a BIC, though SEPA no longer does');
    if (PmtMtd === 'DD')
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

  private checkAccount(prefix: AccountPrefix): void {
    const [blzColumn, numberColumn] = [`${prefix}AcctBankCode`, `${prefix}AcctNo`] as const;
    const [blz, number] = [this.cells[blzColumn], this.cells[numberColumn]];
    if (!blz || !number || countryOf(this.cells, prefix) !== 'DE') return;
    const { line } = this;
    checkGermanAccount(this.out, [blz, { line, field: blzColumn }], [number, { line, field: numberColumn }]);
  }
}

/** Where no column says it, a bank code of eight digits is taken for a BLZ: SUPA is a German format. */
export function countryOf(cells: Cells, prefix: AccountPrefix): string | undefined {
  const stated =
    cells[`${prefix}AcctCtry`] ??
    cells[`${prefix}AcctIBAN`]?.slice(0, 2) ??
    cells[`${prefix}AcctBIC`]?.slice(4, 6);
  return stated ?? (/^\d{8}$/.test(cells[`${prefix}AcctBankCode`] ?? '') ? 'DE' : undefined);
}
