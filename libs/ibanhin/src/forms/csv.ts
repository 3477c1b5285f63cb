import { ibanOf, type Outcome } from 'ibanwerk/accounts';
import { readBlz } from '../account-fields.js';
import type { FaultName } from '../faults.js';
import { COLUMNS, mapFields, type Entry } from '../record.js';
import { fromRaw } from './byte-text.js';
import type { Cursor } from './cursor.js';
import type { CsvForm } from './form.js';
import type { Syntax } from './scan.js';

const WIDTH = COLUMNS.code + 1;
/** A reference that a spreadsheet let someone break over more lines than this is taken for a slip. */
const MOST_BREAKS = 3;

/** With the blanks that people put around the quotes, and the `=` that keeps a spreadsheet from dropping zeros. */
const QUOTED = / *=?"((?:[^"]|"")*)" */y;

/** A cell both as it stands in the file and as it is meant. A CSV library gives only the latter. */
interface Cell {
  readonly raw: string;
  readonly value: string;
}

export const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A quote that does not pair up counts as text, so it never swallows the cells after it. */
function splitCells(raw: string, delimiter: string): Cell[] {
  const cells: Cell[] = [];
  for (let at = 0; at <= raw.length; at++) {
    QUOTED.lastIndex = at;
    const quoted = QUOTED.exec(raw);
    if (quoted && (raw[QUOTED.lastIndex] ?? delimiter) === delimiter) {
      cells.push({ raw: quoted[0], value: (quoted[1] ?? '').replaceAll('""', '"') });
      at = QUOTED.lastIndex;
    } else {
      const end = raw.indexOf(delimiter, at);
      const value = raw.slice(at, end < 0 ? raw.length : end);
      cells.push({ raw: value.startsWith('"') ? quote(value) : value, value });
      at += value.length;
    }
  }
  return cells;
}

function textOf(cell: Cell | undefined): string {
  const text = fromRaw(cell?.value ?? '').trim();
  return text.startsWith("'") ? (/^'(.*)'$/.exec(text)?.[1] ?? text) : text;
}

/** The cells of a line as they are meant. */
export const cellTexts = (raw: string, delimiter: string): string[] => splitCells(raw, delimiter).map(textOf);

/** `sure` rules out a list whose columns happen to look alike; `likely` is a record whose numbers are spoilt or foreign. */
export function resemblesCsv(raw: string, delimiter: string): 'sure' | 'likely' | null {
  const cells = splitCells(raw, delimiter);
  const { country, oldBic, oldIban, blz, account } = mapFields((name) => textOf(cells[COLUMNS[name]]));
  if (cells.length <= COLUMNS.account || !/^([A-Z]{2})?$/i.test(country)) return null;
  const fits5a = /^(0*|[A-Z]{2}\d\d.*)$/i.test(oldIban);
  const fits5b = typeof readBlz(blz) === 'number';
  if (fits5a && fits5b) return country !== '' && /^([A-Z]{6}\w{2,5})?$/i.test(oldBic) ? 'sure' : 'likely';
  if (country.toUpperCase() === 'DE') return fits5a || fits5b || cells.length === WIDTH ? 'likely' : null;
  return country !== '' && fits5a && cells.length === WIDTH && /\d/.test(account) ? 'likely' : null;
}

export function csvSyntax(form: CsvForm): Syntax {
  const { delimiter } = form;
  /** Of the first record that was whole. */
  let usualWidth = 0;

  /** The line, with the next ones if a quoted cell goes on in them. */
  const wholeRecord = (cursor: Cursor, line: string): { raw: string; cells: Cell[]; breaks: number } => {
    const cells = splitCells(line, delimiter);
    const open = cells.length <= COLUMNS.account && line.split('"').length % 2 === 0;
    for (let breaks = 1; open && breaks <= MOST_BREAKS; breaks++) {
      const raw = cursor.peek(cursor.longestLine, breaks);
      const joined = splitCells(raw, delimiter);
      const closed = joined[cells.length - 1]?.raw.split(/\r\n|\n|\r/).length === breaks + 1;
      if (closed && resemblesCsv(raw, delimiter) === 'sure') return { raw, cells: joined, breaks };
    }
    return { raw: line, cells, breaks: 0 };
  };

  const faultOf = (cells: readonly Cell[], endsFile: boolean): FaultName | undefined => {
    if (cells.slice(WIDTH).some((cell) => textOf(cell) !== '')) return 'too-long';
    return endsFile && cells.length === COLUMNS.account + 1 && usualWidth > cells.length
      ? 'cut-off'
      : undefined;
  };

  const take = (cursor: Cursor, firstLine: string): Entry | null => {
    const { line } = cursor;
    const { raw, cells, breaks } = wholeRecord(cursor, firstLine);
    const fault = faultOf(cells, cursor.endsAfter(raw.length));
    cursor.skip(raw.length);
    cursor.line += 1 + breaks;
    if (cells.every((cell) => ['', '\x1a'].includes(textOf(cell)))) return null;

    const fields = mapFields((name) => textOf(cells[COLUMNS[name]]));
    if (usualWidth === 0 && /\d/.test(fields.account)) usualWidth = cells.length;
    const sent = Array.from({ length: COLUMNS.reserve + 1 }, (_, column) => cells[column]?.raw ?? '');
    return { line, fields, sent, fault };
  };

  return { form, reach: Infinity, take, isLearning: () => usualWidth === 0 };
}

/** Columns 9 to 12. The procedure puts text in quotation marks, and numbers not. */
export function csvAnswer(answer: Outcome): string[] {
  const texts = [answer.bic, ibanOf(answer)].map((text) => (text === null ? '' : quote(text)));
  return [...texts, '', answer.code];
}
