import { limitExceeded, type Limits } from '../limits.js';
import { InputError, errorMessage } from '../problem.js';
import type { Source } from '../source.js';
import type { Row } from './csv.js';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

export const isZip = (head: Buffer): boolean => head.toString('latin1', 0, 4) === 'PK\x03\x04';

/** The container of .xls files, and of any workbook that has a password. */
export const isCompoundFile = (head: Buffer): boolean => head.toString('hex', 0, 4) === 'd0cf11e0';

/** All sheets, as text. A date cell reads `1970-04-03`, or `1970-04-03T08:30:00` if it has a time (it has no zone). */
export async function readSheets(source: Source, limits: Limits): Promise<Sheet[]> {
  const { default: readExcelFile } = await import('read-excel-file/node');
  try {
    const workbook = await withinLimit(source, limits);
    const sheets = await readExcelFile(workbook, { trim: false, parseNumber: numberText });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellText) })),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      source.name,
      'bad-xlsx',
      `this is no readable xlsx workbook (${errorMessage(error)})`,
    );
  }
}

/** Small steps keep a highly packed entry from unfolding all at once. */
const INFLATE_STEP = 16 * 1024;

/** Measures by unpacking, since the sizes that a zip file states can lie. */
async function withinLimit(source: Source, limits: Limits): Promise<Buffer> {
  const { Unzip, UnzipInflate } = await import('fflate');
  let unpacked = 0;
  const unzip = new Unzip((entry) => {
    entry.ondata = (error, data) => {
      if (error) throw error;
      unpacked += data.length;
    };
    entry.start();
  });
  unzip.register(UnzipInflate);

  const chunks: Buffer[] = [];
  let packed = 0;
  for await (const chunk of source.open()) {
    chunks.push(chunk);
    packed += chunk.length;
    for (let at = 0; at < chunk.length; at += INFLATE_STEP) {
      unzip.push(chunk.subarray(at, at + INFLATE_STEP));
      if (Math.max(packed, unpacked) > limits.xlsxBytes)
        throw limitExceeded(source.name, limits, 'xlsxBytes');
    }
  }
  return Buffer.concat(chunks);
}

/** A workbook may store 532013000 as 5.32013E8. Up to the 15 digits that a spreadsheet keeps, that is exact. */
function numberText(stored: string): string {
  const value = Number(stored);
  return Math.abs(value) < 1e15 ? String(Number(value.toPrecision(15))) : value.toExponential().toUpperCase();
}

function cellText(cell: unknown): string {
  if (typeof cell === 'string' || typeof cell === 'boolean') return String(cell);
  if (!(cell instanceof Date)) return '';
  const rounded = new Date(Math.round(cell.getTime() / 1000) * 1000);
  return rounded.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}
