import { detectEncoding, type Encoding } from '../encoding.js';
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { readLines, type Line } from '../lines.js';
import { InputError, problem } from '../problem.js';
import { readHead, unpack, type Source } from '../source.js';
import { DELIMITERS, csvRows, type Row } from './csv.js';
import { ColumnNames, HEADER_SEARCH_ROWS, type TableSpec } from './header.js';
import { jsonHeader, jsonRow } from './json-lines.js';
import { isCompoundFile, isZip, readSheets } from './xlsx-reader.js';

export type TableForm =
  | { readonly kind: 'csv'; readonly delimiter: string; readonly encoding: Encoding }
  | { readonly kind: 'xlsx'; readonly sheet: string }
  | { readonly kind: 'jsonl' };

export interface Table<Column extends string> {
  readonly form: TableForm;
  readonly gzip: boolean;
  readonly header: Row;
  has(column: Column): boolean;
  /** The cell without blanks around it; empty if the row or the table lacks it. */
  value(row: Row, column: Column): string;
  /** The rows below the header, in batches, less empty rows and repeats of the header. Can be read again. */
  rows(): AsyncGenerator<Row[]>;
}

interface Content {
  readonly form: TableForm;
  readonly header: Row;
  allRows(): AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
}

const SHEET_BATCH_ROWS = 5000;

/** Opens CSV, xlsx or JSON Lines, plain or gzip, and finds the header. The content decides, not the file's name. */
export async function openTable<Column extends string>(
  file: Source,
  spec: TableSpec<Column>,
  limits: Limits = DEFAULT_LIMITS,
): Promise<Table<Column>> {
  const source = await unpack(file, limits);
  const names = new ColumnNames(source.name, spec);
  const head = await readHead(source, 4);
  if (head.length === 0) throw new InputError(source.name, 'empty', 'the file is empty');
  if (isCompoundFile(head)) {
    const message = 'this is an old .xls file or a workbook with a password; save it as plain xlsx or CSV';
    throw new InputError(source.name, 'bad-xlsx', message);
  }
  const content = await (isZip(head) ? workbookContent : textContent)(source, names, limits);
  const { form, header } = content;
  const positions = names.positions(header);
  const isData = (row: Row): boolean =>
    row.line > header.line &&
    (row.fault !== undefined || row.cells.some((cell) => cell.trim() !== '')) &&
    !header.cells.every((name, position) => name === (row.cells[position] ?? ''));

  return {
    form,
    header,
    gzip: source.gzip,
    has: (column) => positions.has(column),
    value(row, column) {
      const position = positions.get(column);
      return position === undefined ? '' : cleanCell(row.cells[position] ?? '');
    },
    async *rows() {
      for await (const rows of content.allRows())
        yield rows.filter(isData).map((row) => withinHeader(row, header));
    },
  };
}

/** Drops outer blanks, the `="0123"` that keeps a spreadsheet from losing zeros, and quotes that follow a blank. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  if (!text.endsWith('"')) return text;
  return /^(?:\s+|=)"([^"]*)"\s*$/.exec(cell)?.[1]?.trim() ?? text;
}

/** Cells beyond the header mean that a delimiter in some text has shifted the columns. */
function withinHeader(row: Row, header: Row): Row {
  const width = header.cells.length;
  if (row.fault || row.cells.length <= width || row.cells.slice(width).every((cell) => cell.trim() === ''))
    return row;
  const message = `the row has ${row.cells.length} cells, but the header has ${width}; put text that holds the delimiter in quotation marks`;
  return { ...row, fault: problem('error', 'too-many-cells', message, { line: row.line }) };
}

async function workbookContent(source: Source, names: ColumnNames<string>, limits: Limits): Promise<Content> {
  const sheets = await readSheets(source, limits);
  const matches = sheets.flatMap((sheet) => {
    const header = sheet.rows.slice(0, HEADER_SEARCH_ROWS).find((row) => names.isHeader(row.cells));
    return header ? [{ ...sheet, header }] : [];
  });
  const [match, another] = matches;
  if (!match) throw names.noHeader(sheets.flatMap(({ rows }) => rows.slice(0, HEADER_SEARCH_ROWS)));
  if (another) {
    const message = `sheets "${match.name}" and "${another.name}" both hold such a table; save each as a file of its own`;
    throw new InputError(source.name, 'ambiguous-sheet', message);
  }
  return {
    form: { kind: 'xlsx', sheet: match.name },
    header: match.header,
    *allRows() {
      for (let at = 0; at < match.rows.length; at += SHEET_BATCH_ROWS)
        yield match.rows.slice(at, at + SHEET_BATCH_ROWS);
    },
  };
}

async function textContent(source: Source, names: ColumnNames<string>, limits: Limits): Promise<Content> {
  const encoding = await detectEncoding(source);
  const lines = (): AsyncGenerator<Line[]> => readLines(source, encoding.charset, limits);
  let top: Line[] = [];
  for await (const batch of lines()) {
    top = top.concat(batch).slice(0, HEADER_SEARCH_ROWS);
    if (top.length === HEADER_SEARCH_ROWS) break;
  }

  const start = top
    .map(({ text }) => text)
    .join('\n')
    .trimStart();
  if (/^(\[\s*\{|\{ *\n)/.test(start)) {
    const message = 'this is one JSON document; write JSON Lines, with one whole object on each line';
    throw new InputError(source.name, 'bad-json', message);
  }
  if (/^\{\s*"/.test(start)) {
    const header = jsonHeader(top, names);
    return {
      form: { kind: 'jsonl' },
      header,
      async *allRows() {
        for await (const batch of lines()) yield batch.map((line) => jsonRow(line, header, names));
      },
    };
  }

  const candidates: Row[] = [];
  for (const delimiter of DELIMITERS) {
    for await (const rows of csvRows([top], delimiter)) {
      const header = rows.find((row) => names.isHeader(row.cells));
      if (header)
        return {
          form: { kind: 'csv', delimiter, encoding },
          header,
          allRows: () => csvRows(lines(), delimiter),
        };
      candidates.push(...rows);
    }
  }
  throw names.noHeader(candidates);
}
