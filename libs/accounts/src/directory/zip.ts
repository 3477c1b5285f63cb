import type * as Fflate from 'fflate';
import {
  InputError,
  bufferSource,
  errorMessage,
  formatBytes,
  lazyModule,
  readHead,
  type Source,
} from 'ibanwerk/files';

const fflate = lazyModule<typeof Fflate>('fflate');

/** Ten times the largest form of the directory. The archive is unpacked in memory. */
const MOST_BYTES = 64 * 1024 * 1024;

/** The one directory in a zip archive, as the Bundesbank offers it; null if the archive is a workbook. */
export async function unzipDirectory(source: Source): Promise<Source | null> {
  const refusal = (cause: string): InputError => new InputError(source.name, 'bad-zip', cause);
  const tooLarge = `a zip archive of the directory may hold up to ${formatBytes(MOST_BYTES)}`;
  const archive = await readHead(source, MOST_BYTES + 1);
  if (archive.length > MOST_BYTES) throw refusal(tooLarge);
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
  if (file.originalSize > MOST_BYTES) throw refusal(tooLarge);
  const content = unzip(({ name }) => name === file.name)[file.name] ?? [];
  return bufferSource(source.name, Buffer.from(content));
}
