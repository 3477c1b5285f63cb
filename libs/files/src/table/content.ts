// Finds the table in a file: its form, its sheet and its header.
import { detectEncoding, type Encoding } from '../encoding.js';
import type { Limits } from '../limits.js';
import { readLines, type Line } from '../lines.js';
import type { Source } from '../source.js';
import type { Workbook, Worksheet } from '../workbook/workbook.js';
import { accountHeader, looksLikeBlz, looksLikeIban } from './account-headers.js';
import { comparable } from './column-name.js';
import { DELIMITERS, csvRows, type Row } from './csv.js';
import { searchByNames, searchByPlaces, type FoundHeader } from './header-search.js';
import { HEADER_SEARCH_ROWS } from './header.js';
import { isJsonLines, jsonLayout, jsonRow, refuseOtherJson } from './json-lines.js';
import { ambiguousSheet, noSuchSheet } from './refusals.js';
import type { Roles } from './roles.js';

export type TableForm =
  | { readonly kind: 'csv'; readonly delimiter: string; readonly encoding: Encoding }
  | { readonly kind: 'xlsx'; readonly sheet: string }
  | { readonly kind: 'jsonl' };

export interface Content<Column extends string> {
  readonly form: TableForm;
  readonly header: Row;
  readonly positions: ReadonlyMap<Column, number>;
  /** The first rows of the file, with the header among them. */
  readonly top: readonly Row[];
  /** Of JSON Lines, the key that the file uses for each role. The header has all roles. */
  readonly keys?: ReadonlyMap<Column, string>;
  readonly workbook?: { readonly sheet: Worksheet; readonly extension: Workbook['extension'] };
  readonly otherSheets?: readonly string[];
  allRows(): AsyncIterable<readonly Row[]>;
}

async function firstOf<Item>(batches: AsyncIterable<readonly Item[]>): Promise<Item[]> {
  let top: Item[] = [];
  for await (const batch of batches) {
    top = top.concat(batch.slice(0, HEADER_SEARCH_ROWS - top.length));
    if (top.length === HEADER_SEARCH_ROWS) break;
  }
  return top;
}

function settled<Column extends string>(
  { header, candidates, top }: FoundHeader<Column>,
  roles: Roles<Column>,
): Pick<Content<Column>, 'header' | 'positions' | 'top'> {
  return { header, top, positions: roles.positions(header, candidates, top) };
}

function sheetNamed(file: string, { sheets }: Workbook, name: string): Worksheet {
  const alike = sheets.filter(
    (sheet) => comparable(name) !== '' && comparable(sheet.name) === comparable(name),
  );
  const sheet = sheets.find((sheet) => sheet.name === name) ?? (alike.length === 1 ? alike[0] : undefined);
  if (sheet) return sheet;
  throw noSuchSheet(
    file,
    name,
    sheets.map((sheet) => sheet.name),
  );
}

const mentionsAccounts = ({ cells }: Row): boolean =>
  cells.some(
    (cell) => looksLikeIban(cell) || (cells.length > 1 && (looksLikeBlz(cell) || accountHeader(cell)?.role)),
  );

/** An empty form has the header too. */
const hasRows = ({ header, top }: FoundHeader<string>): boolean =>
  top.some(({ line }) => line > header.line) || top.length === HEADER_SEARCH_ROWS;

export async function workbookContent<Column extends string>(
  workbook: Workbook,
  roles: Roles<Column>,
  sheetName: string | undefined,
): Promise<Content<Column>> {
  const chosen = sheetName ? sheetNamed(roles.file, workbook, sheetName) : undefined;
  const sheets: { sheet: Worksheet; top: Row[] }[] = [];
  for (const sheet of workbook.sheets)
    if (!sheet.hidden || sheet === chosen) sheets.push({ sheet, top: await firstOf(sheet.rows()) });

  const searched = sheets.filter(({ sheet }) => !chosen || sheet === chosen);
  const matchesOf = (search: typeof searchByNames): { sheet: Worksheet; found: FoundHeader<Column> }[] =>
    searched.flatMap(({ sheet, top }) => {
      const found = search(top, roles);
      return found ? [{ sheet, found }] : [];
    });
  const named = matchesOf(searchByNames);
  const all = named.length > 0 ? named : matchesOf(searchByPlaces);
  const filled = all.filter(({ found }) => hasRows(found));
  const matches = filled.length > 0 ? filled : all;
  if (matches.length > 1)
    throw ambiguousSheet(
      roles.file,
      matches.map(({ sheet }) => sheet.name),
    );
  if (!matches[0]) {
    const rows = searched.flatMap(({ top }) => top);
    roles.assertChosenExist(rows);
    const hidden = workbook.sheets.filter((sheet) => sheet.hidden && !chosen).map(({ name }) => name);
    throw roles.names.noVisibleHeader(rows, hidden);
  }

  const { sheet, found } = matches[0];
  const others = sheets.filter(
    (other) => !all.some((match) => match.sheet === other.sheet) && other.top.some(mentionsAccounts),
  );
  return {
    ...settled(found, roles),
    form: { kind: 'xlsx', sheet: sheet.name },
    workbook: { sheet, extension: workbook.extension },
    otherSheets: roles.spec.accountLike ? others.map((other) => other.sheet.name) : [],
    allRows: () => sheet.rows(),
  };
}

export async function textContent<Column extends string>(
  source: Source,
  roles: Roles<Column>,
  limits: Limits,
): Promise<Content<Column>> {
  const encoding = await detectEncoding(source);
  const lines = (): AsyncGenerator<Line[]> => readLines(source, encoding.charset, limits);
  const topLines = await firstOf(lines());
  if (isJsonLines(topLines)) return jsonContent(topLines, lines, roles);
  refuseOtherJson(source.name, topLines);

  const splits: { delimiter: string; top: Row[] }[] = [];
  for (const delimiter of DELIMITERS)
    splits.push({ delimiter, top: await firstOf(csvRows([topLines], delimiter)) });
  // Without a header to go by, a delimiter that splits most lines goes before one that leaves them whole.
  const splitsMost = ({ top }: { top: Row[] }): number =>
    Number(
      2 * top.filter(({ cells }) => cells.length > 1).length >=
        top.filter(({ cells }) => cells.join('')).length,
    );
  const attempts = [
    ...splits.map((split) => ({ ...split, search: searchByNames })),
    ...splits
      .toSorted((a, b) => splitsMost(b) - splitsMost(a))
      .map((split) => ({ ...split, search: searchByPlaces })),
  ];
  for (const { delimiter, top, search } of attempts) {
    const found = search(top, roles);
    if (!found) continue;
    const form = { kind: 'csv', delimiter, encoding } as const;
    return { ...settled(found, roles), form, allRows: () => csvRows(lines(), delimiter) };
  }
  const rows = splits.flatMap(({ top }) => top);
  roles.assertChosenExist(rows);
  throw roles.names.noHeader(rows);
}

function jsonContent<Column extends string>(
  top: readonly Line[],
  lines: () => AsyncGenerator<Line[]>,
  roles: Roles<Column>,
): Content<Column> {
  const { header, names, keys } = jsonLayout(top, roles);
  return {
    form: { kind: 'jsonl' },
    header,
    positions: new Map(names.all.map((role, position) => [role, position])),
    top: [],
    keys,
    async *allRows() {
      for await (const batch of lines()) yield batch.map((line) => jsonRow(line, header, names));
    },
  };
}
