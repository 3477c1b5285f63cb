import {
  DELIMITERS,
  HEADER_SEARCH_ROWS,
  cleanCell,
  csvRows,
  detectEncoding,
  readLines,
  type Limits,
  type Line,
  type Row,
  type Source,
} from 'ibanwerk/files';
import { COLUMNS, type BankList } from './records.js';

const PUBLIC_LENGTH = COLUMNS.successor.field.end;
const EXTENDED_LENGTH = COLUMNS.rule.field.end;

/** Reads the fixed or the CSV form. */
export async function readTextForm(source: Source, list: BankList, limits: Limits): Promise<void> {
  const { charset } = await detectEncoding(source);
  const batches = (): AsyncGenerator<Line[]> => readLines(source, charset, limits);
  const delimiter = await findDelimiter(batches());
  if (delimiter === undefined) {
    for await (const lines of batches()) for (const line of lines) addFixedRecord(line, list);
  } else {
    for await (const rows of csvRows(batches(), delimiter)) for (const row of rows) addRow(row, list);
  }
}

/** The delimiter that cuts one of the first lines into enough cells for a record, if there is one. */
async function findDelimiter(batches: AsyncIterable<Line[]>): Promise<string | undefined> {
  for await (const lines of batches) {
    for (const { number, text } of lines) {
      if (number > HEADER_SEARCH_ROWS) return undefined;
      const delimiter = DELIMITERS.find((each) => text.split(each).length > COLUMNS.successor.cell);
      if (delimiter) return delimiter;
    }
  }
  return undefined;
}

const fits = ({ length }: string): boolean => length === PUBLIC_LENGTH || length === EXTENDED_LENGTH;

function addFixedRecord({ number, text }: Line, list: BankList): void {
  // An editor may have added blanks, or taken an umlaut apart into a letter and its dots.
  const record = fits(text) ? text : text.trim().normalize('NFC');
  if (record === '') return;
  if (!fits(record)) {
    const expected = `${PUBLIC_LENGTH} (public) or ${EXTENDED_LENGTH} (extended)`;
    throw list.damage(number, `the line has ${record.length} characters, but a record has ${expected}`);
  }
  const extended = record.length === EXTENDED_LENGTH && !record.endsWith('      ');
  list.add(number, extended, ({ field }) => record.slice(field.start, field.end).trimEnd());
}

/** Users rename the header, so cells go by their position, which the Bundesbank fixes. */
export function addRow({ line, cells, fault }: Row, list: BankList): void {
  if (fault) throw list.damage(line, fault.message);
  const cellAt = (index: number): string => cleanCell(cells[index] ?? '');
  if (!/^\d/.test(cellAt(COLUMNS.blz.cell))) {
    const isTitle = list.lastLine === 0 && line <= HEADER_SEARCH_ROWS;
    // A header or an empty row. Any record has a number in some cell.
    if (isTitle || !cells.some((cell) => /\d/.test(cell))) return;
  }
  const count = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  if (cells.length <= COLUMNS.successor.cell || count > COLUMNS.rule.cell + 1) {
    throw list.damage(line, `the row has ${count} cells, but a record has 13 (public) or 14 (extended)`);
  }
  list.add(line, count > COLUMNS.rule.cell, ({ cell }) => cellAt(cell));
}
