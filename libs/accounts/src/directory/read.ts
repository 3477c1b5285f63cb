import { basename } from 'node:path';
import {
  DEFAULT_LIMITS,
  InputError,
  bufferSource,
  formatBytes,
  isZip,
  readHead,
  readSheets,
  unpack,
  type Limits,
  type Source,
} from 'ibanwerk/files';
import { hasFalseRules, missingPrefix } from './plausibility.js';
import { createDirectory, type Directory } from './directory.js';
import { BankList, COLUMNS } from './records.js';
import { addRow, readTextForm } from './text-forms.js';
import { readXmlForm, type Validity } from './xml-form.js';
import { unzipDirectory } from './zip.js';

/** Ten times the largest form of a real edition. The file is read in memory. */
const MOST_BYTES = 64 * 1024 * 1024;

/**
 * Reads the Bundesbank's directory: public or extended; fixed, CSV, XML or xlsx; plain, gzip or zip. The content
 * decides, not the name. Throws an InputError for a file that is damaged, cut off or something else.
 */
export async function readDirectory(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<Directory> {
  const list = new BankList(file.name);
  const validity = await readAnyForm(file, list, limits);
  const banks = list.finish();
  const missing = missingPrefix(banks);
  if (missing !== undefined) {
    const message = `the directory is cut off or incomplete: it ends here after ${banks.length} BLZ, and none starts with ${missing}`;
    throw new InputError(file.name, 'truncated-directory', message, { line: list.lastLine });
  }
  if (hasFalseRules(banks)) {
    const message =
      "the last field does not hold the Bundesbank's IBAN rules; use the file as it was published";
    throw new InputError(file.name, 'bad-directory', message, { field: COLUMNS.rule.label });
  }
  const knowledge = list.extended ? 'extended' : 'public';
  return createDirectory({ knowledge, name: basename(file.name), ...validity }, banks);
}

async function readAnyForm(file: Source, list: BankList, limits: Limits): Promise<Validity> {
  const { name } = file;
  const packed = await readWhole(file, limits);
  const bytes = isZip(packed) ? unzipDirectory(name, packed, MOST_BYTES) : packed;
  if (bytes === null) {
    const [sheet] = await readSheets(bufferSource(name, packed), limits);
    for (const row of sheet?.rows ?? []) addRow(row, list);
  } else if (startsWithTag(bytes)) {
    return readXmlForm(bufferSource(name, bytes), list, limits);
  } else {
    await readTextForm(name, bytes, list, limits);
  }
  return { validFrom: null, validUntil: null };
}

async function readWhole(file: Source, limits: Limits): Promise<Buffer> {
  const bytes = await readHead(await unpack(file, limits), MOST_BYTES + 1);
  if (bytes.length <= MOST_BYTES) return bytes;
  const message = `this is not a bank directory: unpacked, it is larger than ${formatBytes(MOST_BYTES)}`;
  throw new InputError(file.name, 'limit', message);
}

/** In any encoding: passes over a byte-order mark, blanks and the zero bytes of UTF-16. */
function startsWithTag(bytes: Buffer): boolean {
  return bytes.find((byte) => byte > 0x20 && byte < 0x80) === '<'.charCodeAt(0);
}
