import * as XLSX from '@e965/xlsx';
import yauzl from 'yauzl';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';

/** Opens an evidence archive with yauzl and SheetJS. Each sheet is a list of rows by their headers. */
export async function openEvidence(archive: Buffer) {
  const zip = await promisify(yauzl.fromBuffer)(archive, { lazyEntries: true });
  const files: Record<string, Buffer> = {};
  await new Promise((resolve, reject) => {
    zip.on('end', resolve).on('error', reject);
    zip.on('entry', (entry) =>
      zip.openReadStream(entry, async (error, stream) => {
        if (error) return reject(error);
        files[entry.fileName] = await buffer(stream);
        zip.readEntry();
      }),
    );
    zip.readEntry();
  });
  const { Sheets } = XLSX.read(files['Einzelheiten.xlsx']);
  const sheets = Object.entries(Sheets).map(([name, sheet]) => [name, XLSX.utils.sheet_to_json(sheet)]);
  return { files, sheets: Object.fromEntries(sheets) };
}
