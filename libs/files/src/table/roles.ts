import { UsageError } from '../problem.js';
import { looksLikeLedger, rivalColumns, valuesAt, type Pair } from './account-column.js';
import { accountHeader, type AccountHeader } from './account-headers.js';
import type { TableChoice } from './choice.js';
import { comparable, positionOf } from './column-name.js';
import type { Row } from './csv.js';
import { ColumnNames, type TableSpec } from './header.js';
import { ambiguousColumn, noSuchColumn, unrelatedColumns } from './refusals.js';

/** For each role, the positions of the columns that could have it. */
export type Candidates<Column extends string> = ReadonlyMap<Column, readonly number[]>;

const isSame = (header: string, chosen: string): boolean =>
  comparable(chosen) === '' ? header.trim() === chosen : comparable(header) === comparable(chosen);

/** Gives each column its role: the one that a user chose for it, else the one that its name says. */
export class Roles<Column extends string> {
  readonly names: ColumnNames<Column>;
  readonly chosen = new Map<Column, string>();

  constructor(
    readonly file: string,
    readonly spec: TableSpec<Column>,
    { columns = {} }: TableChoice,
  ) {
    const names = (this.names = new ColumnNames(file, spec));
    for (const [given, header] of Object.entries(columns)) {
      const role = names.all.find((key) => comparable(key) === comparable(given)) ?? names.find(given);
      if (role === undefined)
        throw new UsageError(`"${given}" is not one of the roles ${names.all.join(', ')}.`, {
          de: `„${given}“ ist keine der Rollen ${names.all.join(', ')}.`,
        });
      if (this.chosen.has(role))
        throw new UsageError(`Two columns are chosen for ${role}. Choose one.`, {
          de: `Für ${role} sind zwei Spalten gewählt. Bitte eine wählen.`,
        });
      this.chosen.set(role, header.trim());
    }
  }

  /** Whether the row has the required columns under the very names that are listed for them. */
  isListedHeader(row: Row): boolean {
    return this.names.isHeader(row.cells);
  }

  /** Whether a cell is a column's name and no more, as `IBAN-Nr.` is and `IBAN-Liste` is not. */
  isNamedPlainly({ cells }: Row): boolean {
    const chosen = [...this.chosen.values()].filter((name) => name !== '');
    return cells.some(
      (cell) =>
        this.names.find(cell) !== undefined ||
        chosen.some((name) => isSame(cell, name)) ||
        (this.spec.accountLike && accountHeader(cell)?.owner === ''),
    );
  }

  /** What the header at a position says about accounts, given the first rows of the file. */
  accountHeader(header: Row, position: number, top: readonly Row[]): AccountHeader | undefined {
    if (!this.spec.accountLike) return undefined;
    return accountHeader(header.cells[position] ?? '', valuesAt(header, position, top));
  }

  candidates(header: Row, top: readonly Row[]): Candidates<Column> {
    const candidates = new Map<Column, number[]>();
    for (const [role, name] of this.chosen) {
      const places = this.placesOf(name, header, top);
      if (places.length > 0) candidates.set(role, places);
    }
    const taken = new Set([...candidates.values()].flat());
    header.cells.forEach((name, position) => {
      if (name.trim() === '' || taken.has(position)) return;
      const said = this.names.find(name) ?? this.accountHeader(header, position, top)?.role;
      const role = this.names.all.find((key) => key === said);
      if (role === undefined || this.chosen.has(role)) return;
      candidates.set(role, [...(candidates.get(role) ?? []), position]);
    });
    return candidates;
  }

  /** Whether the row is a header with all that is required. A column that is chosen by place proves nothing. */
  areNamedIn(header: Row, candidates: Candidates<Column>): boolean {
    const chosenByPlace = [...candidates.keys()].every((role) => this.chosen.has(role));
    return this.suffice(candidates) && (!chosenByPlace || this.isNamedPlainly(header));
  }

  /** The columns of a table in which no row names them. */
  withoutNames(top: readonly Row[]): Candidates<Column> | undefined {
    const width = Math.max(0, ...top.map(({ cells }) => cells.length));
    const chosen = new Map<Column, number[]>();
    for (const [role, name] of this.chosen) {
      if (name === '') continue;
      const header = top.find(({ cells }) => cells.some((cell) => isSame(cell, name)));
      chosen.set(role, this.placesOf(name, header ?? { line: 0, cells: Array<string>(width).fill('') }, top));
    }
    if (this.suffice(chosen)) return chosen;
    const found = this.spec.byContent?.(top);
    const places = [...(found?.values() ?? [])].flat();
    const agrees = [...this.chosen].every(([role, name]) =>
      name === '' ? !found?.has(role) : chosen.get(role)?.some((place) => places.includes(place)),
    );
    return agrees ? found : undefined;
  }

  /** One column for each role, or a refusal that says what is in doubt. */
  positions(header: Row, found: Candidates<Column>, top: readonly Row[]): Map<Column, number> {
    this.assertChosenExist(top, header, found);
    const candidates = new Map<string, readonly number[]>(found);
    const isChosen = (role: string): boolean => this.chosen.has(role as Column);
    // `Konto` beside an IBAN, and without a BLZ, is usually an account of the bookkeeping.
    if (
      this.spec.accountLike &&
      candidates.has('iban') &&
      candidates.has('blz') !== candidates.has('account')
    )
      for (const role of ['blz', 'account']) if (!isChosen(role)) candidates.delete(role);
    // Who chooses `IBAN neu` means `BIC neu` too.
    const [iban] = candidates.get('iban') ?? [];
    if (iban !== undefined && isChosen('iban')) {
      const owner = this.ownerAt(header, iban, top);
      const bics = candidates.get('bic')?.filter((bic) => this.ownerAt(header, bic, top) === owner);
      if (bics?.length === 1) candidates.set('bic', bics);
    }
    const positions = this.names.onlyCandidates(
      header,
      candidates as Candidates<string> as Candidates<Column>,
    );

    const [blz, account] = [candidates.get('blz')?.[0], candidates.get('account')?.[0]];
    if (this.spec.accountLike && blz !== undefined && account !== undefined && !isChosen('account'))
      this.assertOneAccount(header, { blz, account }, top, [...positions.values()]);
    return positions;
  }

  /** Refuses the file unless the account is surely the one at that BLZ. */
  private assertOneAccount(header: Row, pair: Pair, top: readonly Row[], used: readonly number[]): void {
    const { blz, account } = pair;
    if (blz === account || header.line === 0) return;
    const rivals = rivalColumns(header, pair, top).filter((position) => !used.includes(position));
    if (rivals.length > 0) {
      const role = { key: 'account', label: this.names.label('account' as Column) };
      throw ambiguousColumn(this.file, header, role, [account, ...rivals]);
    }
    const [blzOwner, accountOwner] = [blz, account].map((position) => this.ownerAt(header, position, top));
    // `Kontonummer des Mitglieds` is at the plain BLZ beside it, where `Mitgliedskonto` may be one of the bookkeeping.
    const namesHolder =
      blzOwner === '' && Math.abs(blz - account) === 1 && / de[rs] /i.test(header.cells[account] ?? '');
    const agree = blzOwner === accountOwner || namesHolder || this.chosen.has('blz' as Column);
    if (!agree || looksLikeLedger(header, pair, top)) throw unrelatedColumns(this.file, header, blz, account);
  }

  private ownerAt(header: Row, position: number, top: readonly Row[]): string {
    return this.accountHeader(header, position, top)?.owner ?? '';
  }

  /** Refuses the file if a chosen column is not in `header`, or, without one, in any of the first rows. */
  assertChosenExist(top: readonly Row[], header?: Row, found?: Candidates<Column>): void {
    for (const [key, name] of this.chosen) {
      const rows = header ? [header] : top;
      if (
        name === '' ||
        found?.get(key)?.length ||
        rows.some((row) => this.placesOf(name, row, top).length > 0)
      )
        continue;
      const role = { key, label: this.names.label(key) };
      throw noSuchColumn(this.file, header ?? this.names.closest(top), role, name);
    }
  }

  private suffice(candidates: Candidates<Column>): boolean {
    return this.spec.required.some((set) => set.every((role) => candidates.get(role)?.length));
  }

  private placesOf(name: string, { cells }: Row, top: readonly Row[]): number[] {
    if (name === '') return [];
    const named = cells.flatMap((cell, position) => (isSame(cell, name) ? position : []));
    const place = positionOf(name);
    if (place === undefined) return named;
    // A cell that holds "2" or "C" among other data is no header.
    const isHeader = ({ cells: row }: Row): boolean =>
      row.some((cell) => isSame(cell, name)) && !row.some((cell) => /(\d ?){6}/.test(cell));
    if (top.some(isHeader)) return named;
    return place < cells.length ? [place] : [];
  }
}
