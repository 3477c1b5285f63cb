import { DEFAULT_LIMITS, limitExceeded, type Limits } from '../limits.js';
import { bufferSource, readHead, type Source } from '../source.js';
import { HEAD_BYTES, fileKind, zipKind } from './file-kind.js';
import { wrongFormat } from './format-error.js';
import { isOds, refuseEncryptedOds } from './ods-repair.js';
import { convertToXlsx, type OtherFormat } from './other-formats.js';
import { PackageParts, unreadableWorkbook } from './package-parts.js';
import type { Notice, Workbook, Worksheet } from './workbook.js';
import { openXlsx } from './xlsx.js';
import { readZipEntries } from './zip-archive.js';

/**
 * Opens xlsx, xls, ods or a table in HTML; null if the source is plain text. The content decides, not the name.
 * Any other kind of file is refused by its name. Give it what `unpack` returns.
 */
export async function openWorkbook(
  source: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<Workbook | null> {
  const kind = fileKind(await readHead(source, HEAD_BYTES));
  switch (kind.is) {
    case 'text':
      return null;
    case 'other':
      throw wrongFormat(source.name, kind.name);
    case 'zip':
      return openZipped(source, limits);
    default:
      return openConverted(source, kind.is === 'html' ? 'html' : 'xls', limits);
  }
}

async function openZipped(source: Source, limits: Limits): Promise<Workbook> {
  const parts = await readParts(source, limits);
  await refuseEncryptedOds(parts);
  if (await isOds(parts)) return openConverted(source, 'ods', limits, parts);
  const main = (await parts.relationships()).find(({ type }) => type === 'officeDocument')?.part;
  const workbook = main ?? parts.find('xl/workbook.xml');
  if (!workbook || /^(word|ppt)\/|\.bin$/i.test(workbook.name)) {
    const names = parts.entries.map(({ name }) => name);
    throw wrongFormat(source.name, zipKind(names), 'bad-xlsx');
  }
  return { format: 'xlsx', ...(await openXlsx(parts, workbook)) };
}

async function readParts(source: Source, limits: Limits): Promise<PackageParts> {
  const { name } = source;
  async function* open(): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of source.open()) {
      size += chunk.length;
      if (size > limits.xlsxBytes) throw limitExceeded(name, limits, 'xlsxBytes');
      yield chunk;
    }
  }
  const entries = await readZipEntries(
    { name, open },
    { keep: Infinity, damaged: (cause) => unreadableWorkbook(name, cause) },
  );
  return new PackageParts(name, entries, limits);
}

async function openConverted(
  source: Source,
  format: OtherFormat,
  limits: Limits,
  parts?: PackageParts,
): Promise<Workbook> {
  const { xlsx, formulas } = await convertToXlsx(source, format, limits, parts);
  const workbook = await openZipped(bufferSource(source.name, xlsx), limits);
  const lost = formulas > 0 ? [formulasLost(format, formulas)] : [];
  const sheets = workbook.sheets.map((sheet): Worksheet => ({
    ...sheet,
    async appendColumns(sink, added) {
      const writer = await sheet.appendColumns(sink, added);
      return { ...writer, notices: [...lost, ...writer.notices] };
    },
  }));
  return { ...workbook, format, sheets };
}

const formulasLost = (format: OtherFormat, count: number): Notice => ({
  code: 'formulas-lost',
  en: `the answer has the results of this ${format} workbook's formulas (${count}), but not the formulas; send it as xlsx to keep them`,
  de: `Die Antwort enthält die Ergebnisse Ihrer Formeln (${count}), aber nicht die Formeln selbst. Diese bleiben erhalten, wenn Sie die Arbeitsmappe als xlsx senden.`,
});
