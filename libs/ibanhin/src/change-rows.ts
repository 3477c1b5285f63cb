// Reads the rows of a table of changes. Whatever is unclear refuses the table: half a table would misdirect payments.
import { ibanFault, normalizeIban, splitGermanIban } from 'ibanwerk/accounts';
import {
  InputError,
  clockIn,
  isoDay,
  openTable,
  problem,
  readWrittenDay,
  withinMemory,
} from 'ibanwerk/files';
import type {
  Limits,
  Problem,
  Row,
  Source,
  Table,
  TableChoice,
  TableReading,
  TableSpec,
} from 'ibanwerk/files';
import { readAccountNumber, readBlz } from './account-fields.js';
import { FAULTS, type FaultName } from './faults.js';
import { ACCOUNT_NAMES, BLZ_NAMES } from './forms/list.js';

/** Stands for every account of a BLZ on the old side, and for "the same number" on the new. */
export const ANY = -1;

/** IBAN rules append a sub-account of two or three zeros. */
export const SUB_ACCOUNT_FACTORS = [100, 1000];

export interface BankAccount {
  readonly blz: number;
  readonly account: number;
}

/** The old or the new half of a row. */
interface Side extends BankAccount {
  /** The number was taken out of an IBAN, so it has been through its bank's rule. */
  readonly inIban: boolean;
}

export interface Change {
  readonly line: number;
  readonly from: Side;
  readonly to: Side;
  /** An ISO day; empty for a row that has always been in force. */
  readonly validFrom: string;
}

export interface ChangeRows {
  readonly changes: readonly Change[];
  readonly reading: TableReading;
  readonly warnings: readonly Problem[];
}

export const same = (a: BankAccount, b: BankAccount): boolean => a.blz === b.blz && a.account === b.account;

export const CHANGE_ROLES = [
  'oldBlz',
  'oldAccount',
  'oldIban',
  'newBlz',
  'newAccount',
  'newIban',
  'validFrom',
] as const;
type Role = (typeof CHANGE_ROLES)[number];

const qualified = (names: readonly string[], words: readonly string[]): string[] =>
  names.flatMap((name) => words.flatMap((word) => [`${name} ${word}`, `${word} ${name}`]));

const OLD = ['alt', 'alte', 'altes', 'bisher', 'bisherige', 'old', 'from'];
const NEW = ['neu', 'neue', 'neues', 'new', 'to'];
const IBAN_NAMES = ['IBAN', 'IBAN-Nr.'];

const TABLE: TableSpec<Role> = {
  what: 'a table of changes',
  accountLike: true,
  columns: {
    oldBlz: [...qualified(BLZ_NAMES, OLD), ...BLZ_NAMES],
    oldAccount: [...qualified(ACCOUNT_NAMES, OLD), ...ACCOUNT_NAMES],
    oldIban: [...qualified(IBAN_NAMES, OLD), ...IBAN_NAMES],
    newBlz: qualified(BLZ_NAMES, NEW),
    newAccount: qualified(ACCOUNT_NAMES, NEW),
    newIban: qualified(IBAN_NAMES, NEW),
    // prettier-ignore
    validFrom: [
      'Gültig ab', 'Gültig von', 'Gültig seit', 'Gültigkeit ab', 'Gilt ab', 'Wirksam ab', 'Ab', 'Ab Datum', 'Stichtag',
      'Umstellungsdatum', 'Umstellung am', 'Valid from', 'Effective from', 'Effective date',
      // What is left of the first name in a wrong character set.
      'Gltig ab', 'Gultig ab',
    ],
  },
  required: [
    ['oldBlz', 'oldAccount', 'newBlz', 'newAccount'],
    ['oldBlz', 'newBlz'],
    ['oldBlz', 'oldAccount', 'newAccount'],
    ['oldIban', 'newIban'],
    ['oldBlz', 'oldAccount', 'newIban'],
    ['oldIban', 'newAccount'],
  ],
};

const DATE_LIKE = /g(ü|ue)ltig|wirksam|datum|termin|stichtag|\b(ab|bis|date|valid|effective|until)\b/i;
const FIRST_SHORT_YEAR = 2000;

export async function readChangeRows(
  source: Source,
  limits: Limits,
  choice: TableChoice,
): Promise<ChangeRows> {
  const table = await openTable(source, TABLE, limits, choice);
  refuseUnknownColumns(source.name, table);
  const changes: Change[] = [];
  for await (const rows of withinMemory(source.name, table.rows())) {
    for (const row of rows) changes.push(new RowReader(source.name, table, row).change());
  }
  const warnings = [...table.warnings, ...datesLeftOut(table)];
  if (changes.length === 0)
    warnings.push(problem('warning', 'no-changes', 'the table has no rows below its header'));
  return { changes, reading: table.reading, warnings };
}

function unreadHeaders({ header, reading }: Table<Role>): string[] {
  const read = new Set(reading.columns.map((column) => column.header.trim()));
  return header.cells.map((name) => name.trim()).filter((name) => name !== '' && !read.has(name));
}

/** Without its account column a row would move a whole BLZ, and without its new BLZ it would stay at the old bank. */
function refuseUnknownColumns(file: string, table: Table<Role>): void {
  const has = (...roles: Role[]): boolean => roles.some((role) => table.has(role));
  const refuse = (needed: string, headers: readonly string[]): void => {
    if (headers.length === 0) return;
    const message = `a table with other columns ("${headers.slice(0, 20).join('", "')}") must have ${needed}`;
    throw new InputError(file, 'no-header', message, { line: table.header.line });
  };
  if (!has('oldAccount', 'oldIban') || !has('newAccount', 'newIban'))
    refuse('both "Kontonummer alt" and "Kontonummer neu", even if they are empty', unreadHeaders(table));
  if (!has('newBlz', 'newIban'))
    refuse(
      '"BLZ neu", even if it is empty',
      table.reading.leftOut.map(({ header }) => header),
    );
}

function datesLeftOut(table: Table<Role>): Problem[] {
  return unreadHeaders(table)
    .filter((name) => DATE_LIKE.test(name))
    .map((name) =>
      problem(
        'warning',
        'column-left-out',
        `the column "${name}" is not read; only "Gültig ab" makes a row wait for its day`,
        { line: table.header.line },
      ),
    );
}

class RowReader {
  constructor(
    private readonly file: string,
    private readonly table: Table<Role>,
    private readonly row: Row,
  ) {}

  change(): Change {
    const { line, fault } = this.row;
    if (fault) throw new InputError(this.file, fault.code, fault.message, { line, field: fault.field });
    const [oldIban, newIban] = [this.iban('oldIban'), this.iban('newIban')];
    const from = this.numbers('oldBlz', 'oldAccount', oldIban ?? { account: ANY });
    const to = this.numbers('newBlz', 'newAccount', newIban ?? from);
    // A column that is called just "IBAN" may as well hold the new one.
    if (oldIban && !holds(oldIban, from) && (to.inIban || !holds(oldIban, to)))
      this.refuse('oldIban', OTHER_ACCOUNT);
    if (newIban && !holds(newIban, to)) this.refuse('newIban', OTHER_ACCOUNT);

    if (from.account === ANY && to.account !== ANY)
      this.refuse('oldAccount', 'a row with a new account number needs the old one');
    const namesTarget =
      newIban ||
      this.text('newAccount') !== '' ||
      (from.account === ANY ? this.text('newBlz') !== '' : to.blz !== from.blz);
    if (!namesTarget)
      this.refuse(
        this.table.has('newIban') ? 'newIban' : from.account === ANY ? 'newBlz' : 'newAccount',
        'the row has no new value; if the value does not change, repeat the old one',
      );
    return { line, from, to: newIban ?? to, validFrom: this.day() };
  }

  /** An empty cell takes its value from `otherwise`. */
  private numbers(blz: Role, account: Role, otherwise: Partial<Side>): Side {
    return {
      blz: this.number(blz, readBlz, otherwise.blz),
      account: this.number(account, readAccountNumber, otherwise.account),
      inIban: this.text(account) === '' && (otherwise.inIban ?? false),
    };
  }

  private number(role: Role, parse: (text: string) => number | FaultName, ifEmpty?: number): number {
    const text = this.text(role);
    if (text === '' && !this.table.has(role) && ifEmpty === undefined)
      this.refuse('oldIban', 'the IBAN is missing');
    const value = text === '' && ifEmpty !== undefined ? ifEmpty : parse(text);
    if (typeof value === 'string') this.refuse(role, FAULTS[value].en);
    if (value === 0)
      this.refuse(role, 'zero is not an account number; leave the cell empty to mean a whole BLZ');
    return value;
  }

  private iban(role: Role): Side | undefined {
    const iban = normalizeIban(this.text(role));
    if (iban === '') return undefined;
    const [fault, parts] = [ibanFault(iban), splitGermanIban(iban)];
    if (fault || !parts) this.refuse(role, (fault ?? FAULTS['foreign-iban']).en);
    return { blz: Number(parts.blz), account: Number(parts.account), inIban: true };
  }

  private day(): string {
    const text = this.text('validFrom');
    if (text === '') return '';
    const day = readWrittenDay(text.slice(0, clockIn(text)?.index), FIRST_SHORT_YEAR);
    if ('fault' in day) this.refuse('validFrom', `"${text.slice(0, 30)}" ${day.cause}`);
    if (day.day === 0) this.refuse('validFrom', `"${text}" is not a valid calendar day`);
    return isoDay(day);
  }

  private text(role: Role): string {
    return this.table.value(this.row, role);
  }

  private refuse(role: Role, message: string): never {
    throw new InputError(this.file, 'bad-change', message, {
      line: this.row.line,
      field: TABLE.columns[role][0],
    });
  }
}

const OTHER_ACCOUNT = 'the IBAN does not hold the BLZ and account number beside it';

const holds = (iban: BankAccount, { blz, account }: BankAccount): boolean =>
  iban.blz === blz && [1, ...SUB_ACCOUNT_FACTORS].includes(iban.account / account);
