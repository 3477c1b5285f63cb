import { InputError, alpha, numeric, type Field } from 'ibanwerk/files';
import type { Bank } from './directory.js';

export interface Column {
  /** The Bundesbank's name. */
  readonly label: string;
  /** Its place in the fixed form, among the cells of the CSV form, and in the XML form. */
  readonly field: Field;
  readonly cell: number;
  readonly element: string;
  readonly pattern: RegExp;
  readonly expected: string;
}

const column = (
  label: string,
  field: Field,
  cell: number,
  element: string,
  pattern: RegExp = /^/,
  expected: string = 'text',
): Column => ({ label, field, cell, element, pattern, expected });

/** The fields that we use. Short numbers pass, since a spreadsheet drops their leading zeros. */
// prettier-ignore
export const COLUMNS = {
  blz: column('Bankleitzahl', numeric(1, 8), 0, 'BLZ', /^[1-9]\d{7}$/, 'eight digits'),
  kind: column('Merkmal', numeric(9), 1, 'Merkmal', /^[12]$/, '1 or 2'),
  name: column('Bezeichnung', alpha(10, 67), 2, 'Bezeichnung'),
  town: column('Ort', alpha(73, 107), 4, 'Ort'),
  bic: column('BIC', alpha(140, 150), 7, 'BIC', /^([A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}([A-Z\d]{3})?)?$/, 'a BIC'),
  method: column('Prüfzifferberechnungsmethode', alpha(151, 152), 8, 'PruefZiffMeth', /^[A-Z\d]?\d$/, 'a method such as 06 or A4'),
  change: column('Änderungskennzeichen', alpha(159), 10, 'Aenderungskennz', /^[ADMU]$/, 'A, D, M or U'),
  deletion: column('Bankleitzahllöschung', numeric(160), 11, 'BLZLoesch', /^[01]$/, '0 or 1'),
  successor: column('Nachfolge-Bankleitzahl', numeric(161, 168), 12, 'NachfolgeBLZ', /^(0{0,8}|[1-9]\d{7})$/, 'eight digits'),
  rule: column('IBAN-Regel', numeric(169, 174), 13, 'IBANRegel', /^\d{1,6}$/, 'six digits'),
} as const;

/** One record, in whatever form: gives a column's text, without blanks around it. */
export type Cells = (column: Column) => string;

/** Checks records, and keeps the main ones. */
export class BankList {
  /** Whether records have the rule field. The first record decides. */
  extended: boolean | undefined;
  lastLine = 0;
  private readonly banks = new Map<number, Bank>();
  private readonly branchLines = new Map<number, number>();

  constructor(private readonly file: string) {}

  add(line: number, extended: boolean, cells: Cells): void {
    this.lastLine = line;
    this.extended ??= extended;
    if (extended !== this.extended) {
      const cause = extended
        ? 'has an IBAN rule, but the first has none'
        : 'lacks the IBAN rule that the first has';
      throw this.damage(line, `this record ${cause}`, COLUMNS.rule);
    }
    const blz = Number(this.read(line, cells, COLUMNS.blz));
    if (this.read(line, cells, COLUMNS.kind) === '2') {
      this.branchLines.set(blz, line);
      return;
    }
    const bank = this.bankOf(blz, line, cells);
    const earlier = this.banks.get(blz);
    if (earlier && JSON.stringify(earlier) !== JSON.stringify(bank)) {
      throw this.damage(line, `${blz} has a second main record that differs from the first`, COLUMNS.blz);
    }
    this.banks.set(blz, bank);
  }

  /** In the order of their BLZ. */
  finish(): Bank[] {
    for (const [blz, line] of this.branchLines) {
      if (!this.banks.has(blz))
        throw this.damage(line, `${blz} has a branch, but no main record`, COLUMNS.blz);
    }
    if (this.banks.size === 0)
      throw this.damage(
        null,
        "it holds no record with the Bundesbank's fields in their order (BLZ, Merkmal, Bezeichnung, ...)",
      );
    return [...this.banks.values()].sort((a, b) => a.blz - b.blz);
  }

  damage(line: number | null, cause: string, at?: Column): InputError {
    const verdict =
      this.banks.size === 0 ? 'this is not a bank directory' : 'the directory is damaged or cut off';
    return new InputError(this.file, 'bad-directory', `${verdict}: ${cause}`, { line, field: at?.label });
  }

  private bankOf(blz: number, line: number, cells: Cells): Bank {
    const bic = this.read(line, cells, COLUMNS.bic);
    return {
      blz,
      name: cells(COLUMNS.name),
      town: cells(COLUMNS.town),
      bic: bic === '' ? null : bic.padEnd(11, 'X'),
      method: this.read(line, cells, COLUMNS.method).padStart(2, '0'),
      rule: this.extended ? this.read(line, cells, COLUMNS.rule).padStart(6, '0') : null,
      deleted: this.read(line, cells, COLUMNS.change) === 'D',
      deletionAnnounced: this.read(line, cells, COLUMNS.deletion) === '1',
      successor: Number(this.read(line, cells, COLUMNS.successor)) || null,
    };
  }

  private read(line: number, cells: Cells, at: Column): string {
    const text = cells(at);
    if (at.pattern.test(text)) return text;
    throw this.damage(line, `expected ${at.expected}, found "${text.slice(0, 20)}"`, at);
  }
}
