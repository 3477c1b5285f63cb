import { safeFileName } from 'ibanwerk/files';
import type { Form } from './forms/form.js';

/** The last part of a path of any system. */
export const baseName = (name: string): string => name.slice(name.search(/[^/\\]*$/));

const EXTENSIONS: Record<Form['kind'], readonly string[]> = {
  fixed: ['.txt', '.dat', '.asc', ''],
  csv: ['.csv', '.txt', '.tsv', '.dat'],
  list: ['.csv', '.txt', '.tsv'],
  workbook: ['.xlsx', '.xlsm', '.xls', '.ods', '.html', '.htm'],
};

export type FileNames = {
  readonly own: string;
  readonly foreign: string;
  readonly coverNote: string;
  readonly attention: string;
  readonly register: string;
  readonly foreignCoverNote: string;
  readonly foreignAttention: string;
};

/** `IBANHIN_May.csv` is answered by `IBANRUECK_May.csv`, and `members.xlsx` by `IBANRUECK_members.xlsx`. */
export function fileNames(input: string, form: Form): FileNames {
  const name = safeFileName(baseName(input));
  const unpacked = name.replace(/\.(gz|zip)$/i, '');
  const given = /\.\w+$/.exec(unpacked)?.[0] ?? '';
  const usual = EXTENSIONS[form.kind];
  const [stem, extension] = usual.includes(given.toLowerCase())
    ? [unpacked.slice(0, unpacked.length - given.length), given]
    : [unpacked, usual[0]];
  const tail = /^IBANHIN/i.test(stem) ? stem.slice('IBANHIN'.length) : `_${stem}`;
  // A workbook is answered as xlsx, whatever it was.
  const ending =
    form.kind === 'workbook' ? (form.extension ?? '.xlsx') : `${extension}${form.gzip ? '.gz' : ''}`;
  const suffix = `${tail}${ending}`;
  const label = name.replaceAll('.', '_');
  return {
    own: `IBANRUECK${suffix}`,
    // It is a new workbook, and so has no macros.
    foreign: `IBANRFREMD${form.kind === 'workbook' ? `${tail}.xlsx` : suffix}`,
    coverNote: `Begleitinformation_${label}.txt`,
    attention: `Pruefliste_${label}.xlsx`,
    register: `Weiterleitung_${label}.jsonl`,
    foreignCoverNote: `Begleitinformation_${label}_Fremdkonten.txt`,
    foreignAttention: `Pruefliste_${label}_Fremdkonten.xlsx`,
  };
}
