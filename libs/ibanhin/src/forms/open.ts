import { DELIMITERS, HEADER_SEARCH_ROWS, InputError, isPlainText, readHead, unpack } from 'ibanwerk/files';
import type { Limits, Source } from 'ibanwerk/files';
import { RECORD } from '../record.js';
import { RAW_BOM, openByteText } from './byte-text.js';
import { csvSyntax, resemblesCsv } from './csv.js';
import { ANY_RECORD, fixedSyntax, looksFixed } from './fixed.js';
import type { CsvForm, FixedForm, Reader } from './form.js';
import { hasOwnColumns, isListHeader } from './list-or-records.js';
import { openList, type ListOptions } from './list.js';
import { scan } from './scan.js';

const HEAD_BYTES = 64 * 1024;
const FEW_RECORDS = 4 * RECORD.length;
const CRLF = '\r\n';

interface Survey {
  /** The file as one of the procedure's two forms, if it can be one. */
  readonly reader: Reader | null;
  /** False if it might as well be a list. */
  readonly sure: boolean;
  /** Each record has text of its own where the answer would go. */
  readonly hasOwnColumns?: boolean;
  readonly text: Source;
  readonly lineEnd: string;
}

/** Opens IBANHIN in either form, or a plain list. The content decides, not the name. */
export async function openAccounts(file: Source, options: ListOptions): Promise<Reader> {
  const { text, lineEnd, ...found } = await survey(file, options.limits);
  const reader = found.hasOwnColumns ? null : found.reader;
  if (reader && found.sure) return reader;
  try {
    return await openList({ file, text, lineEnd, byContent: reader === null }, options);
  } catch (error) {
    if (reader && error instanceof InputError) return reader;
    throw error;
  }
}

/** Opens a file of the procedure (IBANHIN, IBANRUECK or IBANRFREMD); null for any other. */
export async function openRecords(file: Source, limits: Limits): Promise<Reader | null> {
  const { reader, sure } = await survey(file, limits);
  return sure ? reader : null;
}

async function survey(file: Source, limits: Limits): Promise<Survey> {
  const unpacked = await unpack(file, limits);
  const { text, encoding } = await openByteText(unpacked);
  const head = await readHead(text, HEAD_BYTES);
  if (!isPlainText(head)) return { reader: null, sure: false, text, lineEnd: CRLF };

  const raw = head.toString('latin1').replace(RAW_BOM, '');
  const firstEnd = /\r{0,2}\n|\r/.exec(raw)?.[0].slice(-2);
  const lineEnd = firstEnd ?? CRLF;
  const lines = raw.split(/[\r\n]+/, HEADER_SEARCH_ROWS).filter((line) => line.trim() !== '');
  const common = { encoding, gzip: unpacked.gzip, lineEnd };
  const noRecords = { reader: null, sure: false, text, lineEnd };
  const found = (form: FixedForm | CsvForm, records: readonly string[], sure: boolean): Survey => {
    const [first = ''] = records;
    if (lines.slice(0, lines.indexOf(first)).some((line) => isListHeader(line, first))) return noRecords;
    const read: Reader['read'] = (visitor) =>
      scan(text, form.kind === 'fixed' ? fixedSyntax(form) : csvSyntax(form), limits, visitor);
    const own = form.kind === 'csv' && records.every((line) => hasOwnColumns(line, form.delimiter));
    return { reader: { form, read }, sure, hasOwnColumns: own, text, lineEnd };
  };
  const asCsv = (likeness: 'sure' | 'likely'): Survey | undefined => {
    for (const delimiter of DELIMITERS) {
      const records = lines.filter((line) => resemblesCsv(line, delimiter) === likeness);
      if (records.length > 0)
        return found({ kind: 'csv', ...common, delimiter }, records, likeness === 'sure');
    }
    return undefined;
  };
  const asFixed = (): Survey | undefined => {
    const record = lines.find(holdsFixedRecord);
    if (record === undefined) return undefined;
    const unbroken = firstEnd === undefined || isUnbroken(lines);
    return found({ kind: 'fixed', ...common, lineEnd: unbroken ? '' : lineEnd }, [record], true);
  };
  return asCsv('sure') ?? asFixed() ?? asCsv('likely') ?? noRecords;
}

/** In a file without line ends, the first records may be spoilt. */
const holdsFixedRecord = (line: string): boolean =>
  looksFixed(line.slice(0, FEW_RECORDS)) || ANY_RECORD.test(line);

/** Whether records follow each other without line ends, though the file may close with one. */
function isUnbroken([first = '', ...others]: readonly string[]): boolean {
  if (others.length === 0) return first.trimEnd().length > RECORD.length + RECORD.fields.account.start;
  return first.length > FEW_RECORDS && ANY_RECORD.test(first.slice(RECORD.length));
}
