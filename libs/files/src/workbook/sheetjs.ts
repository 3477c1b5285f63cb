import type * as SheetJs from '@e965/xlsx';
import { lazyModule } from '../package.js';
import type { PlainCell, PlainWorkbook } from './plain-workbook.js';

/** Only the CommonJS build brings the code pages of Excel 95. */
const sheetJs = lazyModule<typeof SheetJs>('@e965/xlsx');

/** What else comes in the container of .xls files, by a stream that it has. */
const OTHER_DOCUMENTS = new Map([
  ['WordDocument', 'a Word document (doc)'],
  ['PowerPoint Document', 'a PowerPoint presentation (ppt)'],
  ['__properties_version1.0', 'an Outlook message (msg)'],
]);

/** Names a compound file that holds no workbook, whether encrypted or not. */
export function otherDocument(bytes: Buffer): string | undefined {
  const cfb = sheetJs().CFB as { read(data: Buffer, options: object): { FullPaths: string[] } };
  const streams = cfb.read(bytes, { type: 'buffer' }).FullPaths.map((path) => path.replace(/^[^/]*\//, ''));
  if (streams.some((name) => /^(Workbook|Book|EncryptedPackage)$/i.test(name))) return undefined;
  return streams.flatMap((name) => OTHER_DOCUMENTS.get(name) ?? [])[0] ?? 'an Office file without a workbook';
}

/** `hidden` tells it for each sheet, where SheetJS does not. */
export function readWithSheetJs(bytes: Buffer, hidden: readonly boolean[] = []): PlainWorkbook {
  const book = sheetJs().read(bytes, { dense: true, cellNF: true });
  let formulas = 0;
  const sheets = book.SheetNames.flatMap((name, index) => {
    const sheet = book.Sheets[name] as SheetJs.DenseSheet | undefined;
    if (!sheet) throw new Error(`sheet ${index + 1} is missing`);
    if (sheet['!type'] === 'chart') return [];
    for (const cell of (sheet['!data'] ?? []).flat()) if (cell?.f) formulas++;
    return {
      name,
      hidden: hidden[index] ?? Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      rows: (sheet['!data'] ?? []).map((cells) => cells?.map(plainCell)),
      merges: ((sheet['!merges'] ?? []) as SheetJs.Range[]).map(({ s, e }) => ({
        top: s.r + 1,
        left: s.c,
        bottom: e.r + 1,
        right: e.c,
      })),
    };
  });
  return { sheets, formulas, date1904: Boolean(book.Workbook?.WBProps?.date1904) };
}

const ERROR = /^#(NULL!|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|N\/A)$/;

function plainCell(cell: SheetJs.CellObject | undefined): PlainCell | undefined {
  if (!cell || cell.t === 'z') return undefined;
  const { v: value, w: shown = '', z: format } = cell;
  // OpenOffice stores an error as the number 0, and only shows what it is.
  const isError = cell.t === 'e' || Number.isNaN(value) || (value === 0 && /^(#[A-Z]|Err:\d)/.test(shown));
  if (isError || value instanceof Date) return { error: ERROR.test(shown) ? shown : '#VALUE!' };
  if (typeof value !== 'number') return value ?? undefined;
  return { number: value, format: typeof format === 'string' && format !== '' ? format : 'General' };
}
