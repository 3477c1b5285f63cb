import {
  HEADER_SEARCH_ROWS,
  cleanCell,
  openTable,
  problem,
  readLines,
  type Limits,
  type Row as TableRow,
  type Source,
  type Table,
} from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import { accountLabel, type Details, type Item } from '../model.js';
import { columnsOf, type Column, type SupaKind } from './columns.js';
import { itemOf } from './mapping.js';
import { Row } from './row.js';

/** A file is of the first kind whose header has all columns of one of its sets. */
const KINDS: readonly { kind: SupaKind; title: string; signs: readonly (readonly Column[])[] }[] = [
  {
    kind: 'transactions',
    title: 'account transactions',
    signs: [
      ['BookgDt', 'Amt'],
      ['CdtDbtInd', 'Amt'],
    ],
  },
  {
    kind: 'payments',
    title: 'payment orders',
    signs: [
      ['PmtMtd', 'Amt'],
      ['SvcLvl', 'Amt'],
      ['RmtdNm', 'Amt'],
    ],
  },
  {
    kind: 'accounts',
    title: 'accounts',
    signs: [
      ['AcctNo', 'AcctBankCode'],
      ['AcctNo', 'AcctTpCd'],
      ['AcctIBAN', 'AcctTpCd'],
    ],
  },
  {
    kind: 'contacts',
    title: 'bank details',
    signs: [
      ['RmtdNm', 'RmtdAcctNo'],
      ['RmtdNm', 'RmtdAcctIBAN'],
    ],
  },
];

/** SUPA knows no quotes, but a spreadsheet puts them around a cell that holds a quote, a comma or a semicolon. */
export const SPREADSHEET_QUOTED = /^"(?=[^",;]*[",;].)((?:[^"]|"")*)"$/;

/** Accounts whose order of bookings is watched. */
const MOST_ACCOUNTS = 10_000;

/** A file in the specification's own form is split at its tabs, so that a quote in a name stays a quote. */
async function* rowsOf(
  table: Table<Column>,
  source: Source,
  limits: Limits,
): AsyncGenerator<TableRow[], void> {
  const { form, header } = table;
  if (form.kind !== 'csv' || form.delimiter !== '\t') return void (yield* table.rows());
  const headerText = header.cells.join('\t');
  for await (const lines of readLines(source, form.encoding.charset, limits)) {
    if (lines.find(({ number }) => number === header.line)?.text.includes('"'))
      return void (yield* table.rows());
    yield lines
      .filter(({ number, text }) => number > header.line && text.trim() !== '' && text !== headerText)
      .map(({ number, text }) => tabRow(number, text, header.cells.length));
  }
}

function tabRow(line: number, text: string, width: number): TableRow {
  const cells = text
    .split('\t')
    .map((cell) => SPREADSHEET_QUOTED.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell);
  if (cells.slice(width).every((cell) => cleanCell(cell) === '')) return { line, cells };
  const message = `the row has ${cells.length} cells, but the header has ${width}; a text may hold a tab`;
  return { line, cells, fault: problem('error', 'too-many-cells', message, { line }) };
}

type OtherColumn = readonly [name: string, position: number];

/** The columns that SUPA does not define. One without a name, or with that of another, goes by its number. */
function otherColumnsOf(
  table: Table<Column>,
  present: readonly (readonly [Column, unknown])[],
): OtherColumn[] {
  const { cells } = table.header;
  // A row whose cells are their own positions shows where the table finds each column.
  const positions = { line: 0, cells: cells.map((_, position) => String(position)) };
  const known = new Set(present.map(([column]) => Number(table.value(positions, column))));
  return cells.flatMap((cell, position): OtherColumn[] => {
    const name = cleanCell(cell);
    const isOwn = name !== '' && cells.indexOf(cell) === position;
    return known.has(position) ? [] : [[isOwn ? name : `column ${position + 1}`, position]];
  });
}

function filledCells({ cells }: TableRow, columns: readonly OtherColumn[]): Details | undefined {
  const given = columns
    .map(([name, position]) => [name, cleanCell(cells[position] ?? '')] as const)
    .filter(([, text]) => text);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** Each account's bookings must be in the order of their dates. */
function checkOrder(item: Item, lastDates: Map<string, string>, out: Collector): void {
  if (item.type !== 'payment' || item.kind !== 'entry' || !item.date) return;
  const account = `${accountLabel(item.owner.account)} ${item.owner.account.currency}`;
  const last = lastDates.get(account);
  if (last && item.date < last)
    out.warning('not-sorted', `the booking of ${item.date} follows one of ${last}`, {
      line: item.line,
      field: 'BookgDt',
    });
  if (last || lastDates.size < MOST_ACCOUNTS) lastDates.set(account, item.date);
}

function formatOf({ kind, title, signs }: (typeof KINDS)[number]): Format {
  const columns = columnsOf(kind, true);
  // The published specification reads as PmtInflId in some places.
  const names = columns.map(([column]) => [column, column === 'PmtInfId' ? [column, 'PmtInflId'] : [column]]);
  const spec = {
    what: `a SUPA file of ${title}`,
    columns: Object.fromEntries(names) as Record<Column, string[]>,
    required: signs,
  };
  return {
    id: `supa-${kind}`,
    title: `SUPA, ${title}`,
    recognise: ({ text }) =>
      text.split(/[\r\n]+/, HEADER_SEARCH_ROWS).some((line) => {
        const found = line
          .toLowerCase()
          .split(/[\t;,|]/)
          .map((name) => name.replace(/[^a-z]/g, ''));
        return signs.some((set) => set.every((column) => found.includes(column.toLowerCase())));
      }),
    async *read(source, out, { limits }) {
      const table = await openTable(source, spec, limits);
      const present = columns.filter(([column]) => table.has(column));
      const others = kind === 'payments' ? otherColumnsOf(table, present) : [];
      const lastDates = new Map<string, string>();
      for await (const rows of rowsOf(table, source, limits)) {
        for (const cells of rows) {
          if (cells.fault) out.report(cells.fault);
          const row = new Row(
            cells.line,
            out,
            table.value(cells, kind === 'accounts' ? 'AcctCcy' : 'AmtCcy'),
          );
          for (const [column, type] of present)
            row.set(column, type, table.value(cells, column).normalize('NFC'));
          row.check(kind);
          const item = itemOf(kind, row.cells, row.line);
          if (item.type === 'payment' && others.length > 0) item.otherColumns = filledCells(cells, others);
          checkOrder(item, lastDates, out);
          out.add(item);
        }
        yield;
      }
    },
  };
}

export const SUPA_FORMATS: readonly Format[] = KINDS.map(formatOf);
