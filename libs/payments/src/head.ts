import { createDecoder, readHead, sniffEncoding, type Source } from 'ibanwerk/files';
import type { Head } from './format.js';

const HEAD_BYTES = 16 * 1024;

/** As much of an unpacked file as it takes to recognise its format. */
export async function headOf(source: Source): Promise<Head> {
  const bytes = await readHead(source, HEAD_BYTES);
  const marked = sniffEncoding(bytes)?.charset;
  const unicode = createDecoder(marked ?? 'utf-8').write(bytes);
  const text = marked || !unicode.includes('\ufffd') ? unicode : bytes.toString('latin1');
  return { bytes, text: text.replaceAll('\u00a0', ' ').trimStart() };
}
