// Turns the workbook that it is sent into xlsx. See other-formats.ts.
import { once } from 'node:events';
import { errorCode, errorMessage } from '../problem.js';
import { fileKind, isCompoundFile } from './file-kind.js';
import { readHtmlTables } from './html-tables.js';
import { plainToXlsx, type PlainWorkbook } from './plain-workbook.js';
import { otherDocument, readWithSheetJs } from './sheetjs.js';

export type Task = { html: string } | { bytes: Buffer; hidden?: boolean[] };
type Refusal = { password: true } | { otherKind: string } | { damaged: string };
/** `formulas` counts the cells of which only the result is kept. */
export type Converted = { xlsx: Buffer; formulas: number };
export type Outcome = Converted | Refusal;

function read(task: Task): PlainWorkbook | Refusal {
  if ('html' in task) {
    const sheets = readHtmlTables(task.html);
    if (!sheets) return { damaged: 'a table is not closed' };
    return sheets.length > 0 ? { sheets, date1904: false } : { otherKind: 'a web page without a table' };
  }
  // SheetJS drops a sheet of Excel 2003 XML without a word if its end is missing.
  const end = task.bytes.subarray(-1024).toString('latin1').replaceAll('\0', '');
  if (fileKind(task.bytes).is === 'spreadsheet-xml' && !/<\/(\w+:)?Workbook\s*>/.test(end))
    return { damaged: 'its end is missing' };
  try {
    const otherKind = isCompoundFile(task.bytes) && otherDocument(task.bytes);
    return otherKind ? { otherKind } : readWithSheetJs(task.bytes, task.hidden);
  } catch (error) {
    // A RangeError with a code is a read past the file's end. Any other says nothing about the file.
    if (error instanceof RangeError && !errorCode(error)) throw error;
    const message = errorMessage(error);
    return /password|encrypt/i.test(message) ? { password: true } : { damaged: message };
  }
}

const [task] = (await once(process, 'message')) as [Task];
const found = read(task);
const outcome: Outcome =
  'sheets' in found ? { xlsx: await plainToXlsx(found), formulas: found.formulas ?? 0 } : found;
process.send?.(outcome, () => process.disconnect());
