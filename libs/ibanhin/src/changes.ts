import { DEFAULT_LIMITS, InputError, openTable } from 'ibanwerk/files';
import type { Limits, Row, Source, Table, TableSpec } from 'ibanwerk/files';
import { readAccountNumber, readBlz } from './account-fields.js';
import { FAULTS, type FaultName } from './faults.js';
import { ACCOUNT_NAMES, BLZ_NAMES } from './forms/list.js';

/** Stands for every account of a BLZ on the old side, and for "the same number" on the new. */
const ANY = -1;

export interface BankAccount {
  readonly blz: number;
  readonly account: number;
}

interface Change {
  readonly line: number;
  readonly from: BankAccount;
  readonly to: BankAccount;
}

const qualified = (names: readonly string[], words: readonly string[]): string[] =>
  names.flatMap((name) => words.flatMap((word) => [`${name} ${word}`, `${word} ${name}`]));

const OLD = ['alt', 'alte', 'altes', 'bisher', 'bisherige', 'old', 'from'];
const NEW = ['neu', 'neue', 'neues', 'new', 'to'];

const TABLE: TableSpec<'oldBlz' | 'oldAccount' | 'newBlz' | 'newAccount'> = {
  what: 'a table of changes',
  columns: {
    oldBlz: [...qualified(BLZ_NAMES, OLD), ...BLZ_NAMES],
    oldAccount: [...qualified(ACCOUNT_NAMES, OLD), ...ACCOUNT_NAMES],
    newBlz: qualified(BLZ_NAMES, NEW),
    newAccount: qualified(ACCOUNT_NAMES, NEW),
  },
  required: [
    ['oldBlz', 'oldAccount', 'newBlz', 'newAccount'],
    ['oldBlz', 'newBlz'],
    ['oldBlz', 'oldAccount', 'newAccount'],
  ],
};

type Column = keyof typeof TABLE.columns;

const same = (a: BankAccount, b: BankAccount): boolean => a.blz === b.blz && a.account === b.account;

/** A bank's own mergers and renumberings. A row for one account goes before a row for its whole BLZ. */
export class ChangeTable {
  private readonly byBlz = new Map<number, Map<number, Change>>();

  private constructor(private readonly file: string) {}

  /** Refuses the whole table for one bad row, a contradiction or a cycle: half a table would misdirect payments. */
  static async load(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<ChangeTable> {
    const table = await openTable(source, TABLE, limits);
    refuseUnknownColumns(source.name, table);
    const changes = new ChangeTable(source.name);
    for await (const rows of table.rows()) {
      for (const row of rows) changes.add(readChange(source.name, table, row));
    }
    changes.refuseCycles();
    return changes;
  }

  /** Whether any row starts at this BLZ. */
  concerns(blz: number): boolean {
    return this.byBlz.has(blz);
  }

  /** Whether this account has a row of its own. */
  lists(blz: number, account: number): boolean {
    return this.byBlz.get(blz)?.has(account) ?? false;
  }

  /** Where the chain of changes that starts here ends. */
  follow(start: BankAccount): BankAccount {
    let end = start;
    for (let at = this.next(start); at; at = this.next(at)) end = at;
    return end;
  }

  private next(from: BankAccount): BankAccount | undefined {
    const to = this.rowFor(from)?.to;
    return to?.account === ANY ? { blz: to.blz, account: from.account } : to;
  }

  private rowFor({ blz, account }: BankAccount): Change | undefined {
    const rows = this.byBlz.get(blz);
    return rows?.get(account) ?? rows?.get(ANY);
  }

  private add(change: Change): void {
    const { line, from, to } = change;
    const rows = this.byBlz.get(from.blz) ?? new Map<number, Change>();
    const earlier = rows.get(from.account);
    if (earlier && !same(earlier.to, to)) {
      const what = from.account === ANY ? 'BLZ' : 'account';
      const message = `this contradicts line ${earlier.line}, which moves the same ${what} elsewhere`;
      throw new InputError(this.file, 'contradiction', message, { line });
    }
    this.byBlz.set(from.blz, rows.set(from.account, earlier ?? change));
  }

  private refuseCycles(): void {
    const ending = new Set<Change>();
    for (const rows of this.byBlz.values()) {
      for (const { from } of rows.values()) this.walk(from, ending);
    }
  }

  /** `ending` collects the rows for single accounts whose chain is known to end, so that none is walked twice. */
  private walk(start: BankAccount, ending: Set<Change>): void {
    const passed = new Map<string, Change>();
    for (let at: BankAccount | undefined = start; at; at = this.next(at)) {
      const row = this.rowFor(at);
      if (!row || ending.has(row)) break;
      const key = `${at.blz}/${at.account}`;
      if (passed.has(key)) {
        const lines = [...passed.values()].slice([...passed.keys()].indexOf(key)).map(({ line }) => line);
        const message = `the changes form a cycle: line ${[...lines.slice(0, 20), row.line].join(' -> line ')}`;
        throw new InputError(this.file, 'cycle', message, { line: row.line });
      }
      passed.set(key, row);
    }
    for (const row of passed.values()) if (row.from.account !== ANY) ending.add(row);
  }
}

/** An account column under a name that we do not know would turn every row into the move of a whole BLZ. */
function refuseUnknownColumns(file: string, table: Table<Column>): void {
  const known = (Object.keys(TABLE.columns) as Column[]).filter((column) => table.has(column));
  if (table.has('oldAccount') && table.has('newAccount')) return;
  if (table.header.cells.filter((name) => name.trim() !== '').length === known.length) return;
  const message =
    'a table with other columns must have both "Kontonummer alt" and "Kontonummer neu", even if they are empty';
  throw new InputError(file, 'no-header', message, { line: table.header.line });
}

function readChange(file: string, table: Table<Column>, row: Row): Change {
  const { line, fault } = row;
  if (fault) throw new InputError(file, fault.code, fault.message, { line });
  const refusal = (column: Column, message: string): InputError =>
    new InputError(file, 'bad-change', message, { line, field: TABLE.columns[column][0] });
  const read = (column: Column, parse: (text: string) => number | FaultName, ifEmpty?: number): number => {
    const text = table.value(row, column);
    const value = text === '' && ifEmpty !== undefined ? ifEmpty : parse(text);
    if (typeof value === 'string') throw refusal(column, FAULTS[value].en);
    if (value === 0) throw refusal(column, 'zero is no account; leave the cell empty to mean a whole BLZ');
    return value;
  };

  const from = { blz: read('oldBlz', readBlz), account: read('oldAccount', readAccountNumber, ANY) };
  const to = {
    blz: read('newBlz', readBlz, from.blz),
    account: read('newAccount', readAccountNumber, from.account),
  };
  if (from.account === ANY && to.account !== ANY)
    throw refusal('oldAccount', 'a row with a new account number needs the old one');
  return { line, from, to };
}
