import {
  DELIMITERS,
  HEADER_SEARCH_ROWS,
  bufferSource,
  cleanCell,
  csvRows,
  decode,
  detectEncoding,
  readLines,
  sniffEncoding,
  type Limits,
  type Row,
} from 'ibanwerk/files';
import { COLUMNS, type BankList } from './records.js';

const PUBLIC_LENGTH = COLUMNS.successor.field.end;
const EXTENDED_LENGTH = COLUMNS.rule.field.end;
const HEAD_LENGTH = 8192;
const CTRL_Z = '\x1a';

/** Bytes that German text in Latin-1 does not have, but UTF-8 and other code pages do. */
const HINT_OF_ANOTHER_ENCODING = /[\x80-\x9f\xc3\xcc]/;

/** Reads the fixed or the CSV form. */
export async function readTextForm(
  name: string,
  bytes: Buffer,
  list: BankList,
  limits: Limits,
): Promise<void> {
  const source = bufferSource(name, bytes);
  const latin1 = bytes.toString('latin1');
  // The Bundesbank's own encoding is by far the most common, and knowing it halves the time to load.
  const plain = !sniffEncoding(bytes) && !HINT_OF_ANOTHER_ENCODING.test(latin1);
  const charset = plain ? 'iso-8859-1' : (await detectEncoding(source)).charset;
  const text = plain ? latin1 : decode(bytes, charset);
  const delimiter = findDelimiter(text.slice(0, HEAD_LENGTH));
  if (delimiter === undefined) {
    const lines = text.split(text.includes('\n') ? '\n' : '\r');
    lines.forEach((line, index) => addFixedRecord(index + 1, line.trim(), list));
  } else {
    const batches = csvRows(readLines(source, charset, limits), delimiter);
    for await (const rows of batches) for (const row of rows) addRow(row, list);
  }
}

/** The delimiter that cuts one of the first lines into enough cells for a record, if there is one. */
function findDelimiter(head: string): string | undefined {
  const lines = head.split(/[\r\n]+/);
  return DELIMITERS.find((each) => lines.some((line) => line.split(each).length > COLUMNS.successor.cell));
}

const fits = ({ length }: string): boolean => length === PUBLIC_LENGTH || length === EXTENDED_LENGTH;

function addFixedRecord(number: number, text: string, list: BankList): void {
  // Some editors take an umlaut apart into a letter and its dots; DOS ends a file with Ctrl-Z.
  const record = fits(text) ? text : text.normalize('NFC').replaceAll(CTRL_Z, '');
  if (record === '') return;
  if (!fits(record)) {
    const expected = `${PUBLIC_LENGTH} (public) or ${EXTENDED_LENGTH} (extended)`;
    throw list.damage(number, `the line has ${record.length} characters, but a record has ${expected}`);
  }
  const extended = record.length === EXTENDED_LENGTH;
  list.add(number, extended, ({ field }) => record.slice(field.start, field.end).trimEnd());
}

/** Users rename the header, so cells go by their position, which the Bundesbank fixes. */
export function addRow({ line, cells, fault }: Row, list: BankList): void {
  if (fault) throw list.damage(line, fault.message);
  const cellAt = (index: number): string => cleanCell(cells[index] ?? '');
  const looksLikeRecord = [COLUMNS.blz, COLUMNS.kind].some(({ pattern, cell }) => pattern.test(cellAt(cell)));
  if (!looksLikeRecord) {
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
