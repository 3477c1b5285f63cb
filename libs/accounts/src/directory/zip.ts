import { crc32 } from 'node:zlib';
import type * as Fflate from 'fflate';
import { InputError, errorMessage, formatBytes, lazyModule } from 'ibanwerk/files';

const fflate = lazyModule<typeof Fflate>('fflate');

/** The one directory in a zip archive, as the Bundesbank offers it; null if the archive is a workbook. */
export function unzipDirectory(archiveName: string, archive: Buffer, mostBytes: number): Buffer | null {
  const refusal = (cause: string): InputError => new InputError(archiveName, 'bad-zip', cause);
  const unzip = (filter: Fflate.UnzipFileFilter): Fflate.Unzipped => {
    try {
      return fflate().unzipSync(archive, { filter });
    } catch (error) {
      throw refusal(`the zip archive is damaged or cut off (${errorMessage(error)})`);
    }
  };

  const entries: Fflate.UnzipFileInfo[] = [];
  unzip((entry) => {
    entries.push(entry);
    return false;
  });
  if (entries.some(({ name }) => name.startsWith('xl/'))) return null;
  const files = entries.filter(({ name }) => /\.(txt|csv|xml)$/i.test(name) && !name.startsWith('__MACOSX/'));
  const [file] = files;
  if (!file || files.length > 1) {
    throw refusal(
      `the zip archive holds ${files.length} txt, csv or xml files; unpack it, and name the directory`,
    );
  }
  if (file.originalSize > mostBytes)
    throw refusal(`the file in the archive is larger than ${formatBytes(mostBytes)}`);
  const content = Buffer.from(unzip(({ name }) => name === file.name)[file.name] ?? []);
  // fflate neither tests an entry's checksum nor tells it, but a sound archive holds it somewhere.
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(content));
  if (!archive.includes(checksum)) throw refusal('the zip archive is damaged (wrong checksum)');
  return content;
}
