import { isAscii } from 'node:buffer';
import type { Converter } from 'ibanwerk/accounts';
import { inSmallChunks, openTable } from 'ibanwerk/files';
import type { Encoding, Limits, Row, Source, Table, TableChoice } from 'ibanwerk/files';
import type { Form, ListForm, ListHead, Reader, Visitor } from './form.js';
import { LIST, columnsByContent, type ListRole } from './list-columns.js';
import { ListFastPath } from './list-fast-path.js';
import { byteCharset, filledLine, returnedLine } from './list-lines.js';
import { ListRows } from './list-row.js';
import { scanList, type CsvSyntax } from './list-scan.js';

export { ACCOUNT_NAMES, BLZ_NAMES } from './list-columns.js';

export interface ListOptions extends TableChoice {
  readonly converter: Converter;
  readonly limits: Limits;
}

/** What is known of a file before it is opened as a list. */
export interface ListFile {
  readonly file: Source;
  /** Unpacked, and with UTF-16 turned into UTF-8. */
  readonly text: Source;
  readonly lineEnd: string;
  /** Whether columns that no header names may be told by their cells. */
  readonly byContent: boolean;
}

type List = Table<ListRole>;

const UTF8_WITH_MARK: Encoding = { charset: 'utf-8', bom: true };

/** A table of the customer's own. */
export async function openList(input: ListFile, options: ListOptions): Promise<Reader> {
  const { converter, limits } = options;
  const isBlz = (blz: number): boolean => converter.directory.find(blz) !== undefined;
  const spec = input.byContent
    ? { ...LIST, byContent: (rows: readonly Row[]) => columnsByContent(rows, isBlz) }
    : LIST;
  const list = await openTable(input.file, spec, limits, options);
  const rows = new ListRows(list, converter);
  const take = (visitor: Visitor, row: Row, text?: string): void => {
    const entry = rows.entryOf(row, text);
    if (entry) visitor.record(entry);
    else visitor.passOver?.(row, text, true);
  };
  const { form, gzip, header, reading, warnings, workbook } = list;
  const { lineEnd } = input;

  if (form.kind !== 'csv') {
    const answerForm: Form = workbook
      ? { kind: 'workbook', header: withoutStrayCells(header.cells), extension: workbook.extension }
      : { kind: 'list', header: header.cells, delimiter: ';', encoding: UTF8_WITH_MARK, gzip, lineEnd };
    const read = async (visitor: Visitor): Promise<void> => {
      for await (const batch of list.rows()) {
        for (const row of batch) take(visitor, row);
        await visitor.pause?.();
      }
    };
    return { form: answerForm, table: { reading, warnings, sheet: workbook?.sheet }, read };
  }

  const { delimiter } = form;
  const syntax = { delimiter, charset: byteCharset(form.encoding.charset), limits };
  const head = await headOf(list, input.text, syntax);
  const encoding = await answerEncoding(input.text, form.encoding, head);
  const answerForm: ListForm = {
    kind: 'list',
    header: header.cells,
    head,
    delimiter,
    encoding,
    gzip,
    lineEnd,
  };
  const read = (visitor: Visitor): Promise<void> => {
    const lane = rows.parts.length === 0 ? visitor.fastLane : undefined;
    const fastPath = lane && new ListFastPath(answerForm, list.positions, lane);
    return scanList(input.text, syntax, {
      shortcut: (cursor) => void (cursor.line > Math.max(1, header.line) && fastPath?.take(cursor)),
      row(row, text) {
        const checked = list.check(row);
        if (checked) take(visitor, checked, text);
        else if (row.line > header.line) visitor.passOver?.(row, text, false);
      },
      pause: async () => (await visitor.pause?.()) ?? true,
    });
  };
  return { form: answerForm, table: { reading, warnings }, read };
}

/** A sheet's header row may have a note in a cell far to the right. */
function withoutStrayCells(header: readonly string[]): readonly string[] {
  const gap = header.findIndex(
    (_, at) => header.length > at + 100 && header.slice(at, at + 100).join('') === '',
  );
  return gap > 0 ? header.slice(0, gap) : header;
}

async function headOf({ header }: List, text: Source, syntax: CsvSyntax): Promise<ListHead> {
  const titles: string[] = [];
  let headerLine: string | null = null;
  await scanList(inSmallChunks(text), syntax, {
    row({ line, cells }, sent) {
      if (line < header.line) titles.push(returnedLine(cells, sent, syntax.delimiter));
      if (line === header.line) headerLine = filledLine(cells, sent, syntax.delimiter, header.cells.length);
    },
    pause: () => header.line > 0 && headerLine === null,
  });
  return { titles, header: headerLine };
}

/**
 * Our columns bring the first umlauts into a list in plain ASCII. Excel reads them as UTF-8 only after a byte-order
 * mark, and not even then below a `sep=` line.
 */
async function answerEncoding(text: Source, encoding: Encoding, { titles }: ListHead): Promise<Encoding> {
  if (encoding.charset !== 'utf-8' || encoding.bom) return encoding;
  for await (const chunk of text.open()) if (!isAscii(chunk)) return encoding;
  return /^"?sep=/i.test(titles[0] ?? '') ? { charset: 'windows-1252', bom: false } : UTF8_WITH_MARK;
}
