import { decode } from '../charset.js';
import { sniffEncoding } from '../encoding.js';
import { isZip } from './zip-archive.js';

/** So much of a file's start tells its kind. */
export const HEAD_BYTES = 4096;

/** The container of .xls files, and of any workbook that has a password. */
export const isCompoundFile = (head: Buffer): boolean => head.toString('hex', 0, 4) === 'd0cf11e0';

/** What is neither a table in text nor a workbook, by its first bytes. */
/* eslint-disable no-control-regex */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\s*%PDF-/, 'a PDF document'],
  [/^\x89PNG/, 'a picture (PNG)'],
  [/^\xff\xd8\xff/, 'a picture (JPEG)'],
  [/^GIF8[79]a/, 'a picture (GIF)'],
  [/^(II\*\0|MM\0\*)/, 'a picture (TIFF)'],
  [/^BM.{4}\0{4}/s, 'a picture (BMP)'],
  [/^RIFF.{4}WEBP/s, 'a picture (WebP)'],
  [/^\0\0\0.ftyp(hei|mif|avif)/s, 'a picture (HEIF)'],
  [/^7z\xbc\xaf/, 'a 7z archive'],
  [/^Rar!\x1a/, 'a RAR archive'],
  [/^BZh\d1AY/, 'a bzip2 archive'],
  [/^\xfd7zXZ/, 'an xz archive'],
  [/^\x28\xb5\x2f\xfd/, 'a Zstandard archive'],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive'],
  [/^\x1f\x8b/, 'a gzip file within another archive'],
  [/^PK\x05\x06/, 'an empty zip archive'],
  [/^PK\x07\x08/, 'one piece of a split zip archive'],
  [/^\{\\rtf/, 'a text document (RTF)'],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, 'an Access database'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^[\x03\x30\x83\x8b].[\x01-\x0c][\x01-\x1f].{8}\0\0/s, 'a dBASE table'],
  [/^MZ.{0,62}\0\0\0/s, 'a Windows program'],
  [/^L\0\0\0\x01\x14\x02\0/, 'a Windows shortcut to a file'],
  [/^(-----BEGIN PGP MESSAGE|age-encryption\.org\/)/, 'an encrypted file'],
  [/^ID;P.*\r?\n[PFBOC];[A-Z]/, 'a table in the SYLK format'],
  [/^MIME-Version: /i, 'a mail or a web archive (MHTML)'],
];
const CONTROL_BYTES = /[\0-\x08\x0e-\x19]/g;
/* eslint-enable no-control-regex */

/** Text has next to no control characters, unless it is in UTF-16. */
export const isBinary = (head: Buffer): boolean =>
  !sniffEncoding(head)?.charset.startsWith('utf-16') &&
  (head.toString('latin1').match(CONTROL_BYTES)?.length ?? 0) > head.length / 50;

export type FileKind =
  | { readonly is: 'text' | 'zip' | 'compound' | 'html' | 'spreadsheet-xml' }
  | { readonly is: 'other'; readonly name: string };

export function fileKind(head: Buffer): FileKind {
  if (isZip(head)) return { is: 'zip' };
  if (isCompoundFile(head)) return { is: 'compound' };
  const start = head.subarray(0, HEAD_BYTES);
  const bytes = start.toString('latin1');
  const name = SIGNATURES.find(([signature]) => signature.test(bytes))?.[1];
  if (name) return { is: 'other', name };

  const text = decode(start, sniffEncoding(start)?.charset ?? 'iso-8859-1').trimStart();
  if (!text.startsWith('<')) return { is: 'text' };
  if (/<(\w+:)?Workbook\s[^>]*office:spreadsheet/.test(text)) return { is: 'spreadsheet-xml' };
  if (/<office:document\s/.test(text)) return { is: 'other', name: 'a flat OpenDocument file' };
  if (/<(!doctype html|html|head|body|meta|style|table)[\s>]/i.test(text)) return { is: 'html' };
  return /^<(\?xml|[\w:]+\s+xmlns)/.test(text) ? { is: 'other', name: 'an XML document' } : { is: 'text' };
}

/** False for a workbook of any format, and for what `openWorkbook` refuses by name. */
export const isPlainText = (head: Buffer): boolean => fileKind(head).is === 'text';

/** Programs that save their documents as zip archives, by an entry that they all have. */
const ZIPPED_DOCUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^xl\/workbook\.bin$/i, 'a binary Excel workbook (xlsb)'],
  [/^word\//, 'a Word document (docx)'],
  [/^ppt\//, 'a PowerPoint presentation (pptx)'],
  [/(^|\/)Index(\/Document\.iwa|\.zip)$/, 'a document of Apple Numbers or Pages'],
  [/^content\.xml$/, 'an OpenDocument text, drawing or presentation'],
];

/** Names a zip archive that is no workbook. */
export function zipKind(entries: readonly string[]): string {
  const known = ZIPPED_DOCUMENTS.find(([entry]) => entries.some((name) => entry.test(name)));
  if (known) return known[1];
  if (entries.length === 1) return 'a zip archive within another archive';
  return entries.length === 0 ? 'an empty zip archive' : `a zip archive of ${entries.length} files`;
}
