import { Converter, readDirectory } from 'ibanwerk/accounts';
import { MemoryOutput, bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { ChangeTable } from './changes.js';
import { convertFile, type ConvertOptions } from './convert.js';

export const converter = new Converter(
  await readDirectory(fileSource(packagePath('examples/blz-sample.txt'))),
);
export const now = new Date('2026-03-02T23:30:00Z');

/** Accounts at the invented banks of the sample directory. */
export const OWN = {
  blz: '10099910',
  account: '1234566',
  iban: 'DE69100999100001234566',
  bic: 'MUSTDEB0XXX',
};
export const OTHER = {
  blz: '20099910',
  account: '88112237',
  iban: 'DE61200999100088112237',
  bic: 'BSPLDEH0XXX',
};
export const THIRD = {
  blz: '37040044',
  account: '532013000',
  iban: 'DE89370400440532013000',
  bic: 'COBADEFFXXX',
};
/** Under rule 0020, which appends a sub-account. */
export const SHIFTED = {
  blz: '50079990',
  account: '752691',
  iban: 'DE07500799900075269100',
  bic: 'MUSTDEF0XXX',
};

type Sent = {
  blz: string;
  account: string;
  reference?: string;
  country?: string;
  oldBic?: string;
  oldIban?: string;
};

export function fixed({
  blz,
  account,
  reference = 'R',
  country = 'DE',
  oldBic = '',
  oldIban = '0000',
}: Sent) {
  const sent = `${country}MUSTR${reference.padEnd(30)}${oldBic.padEnd(11)}${oldIban}${blz}${account.padStart(10, '0')}`;
  return sent + ' '.repeat(31) + '0'.repeat(22) + ' '.repeat(22);
}

export function csv({ blz, account, reference = 'R', country = 'DE', oldBic = '', oldIban = '' }: Sent) {
  return `"${country}";;${reference};${oldBic};${oldIban};${blz};${account};;;;;`;
}

export const lines = (...records: string[]) => records.map((record) => `${record}\r\n`).join('');

export const changeTable = (...rows: string[]) =>
  ChangeTable.load(bufferSource('changes.csv', lines('BLZ alt;Konto alt;BLZ neu;Konto neu', ...rows)));

export async function answer(
  content: string | Buffer,
  {
    name = 'IBANHIN.txt',
    chunkBytes,
    ...options
  }: Partial<ConvertOptions> & { name?: string; chunkBytes?: number } = {},
) {
  const output = new MemoryOutput();
  const result = await convertFile(bufferSource(name, content, chunkBytes), output, {
    converter,
    now,
    ...options,
  });
  return { ...result, ...readerOf(output) };
}

export function readerOf(output: MemoryOutput) {
  const written = output.files;
  const bytes = (prefix = 'IBANRUECK') =>
    [...written].find(([name]) => name.startsWith(prefix))?.[1] ?? Buffer.alloc(0);
  const text = (prefix?: string) => bytes(prefix).toString();
  /** Reference, IBAN and code of each record of an answer in CSV form. */
  const rows = (prefix?: string) =>
    (text(prefix).match(/.+/g) ?? []).map((line) => {
      const cells = line.replaceAll('"', '').split(/[;\t]/);
      return `${cells[2]} ${cells.at(-3) || '-'} ${cells.at(-1)}`;
    });
  return { written, bytes, text, rows };
}
