import { basename } from 'node:path';
import {
  DEFAULT_LIMITS,
  InputError,
  isZip,
  readHead,
  readSheets,
  unpack,
  type Limits,
  type Source,
} from 'ibanwerk/files';
import { missingPrefix } from './completeness.js';
import { createDirectory, type Directory } from './directory.js';
import { BankList } from './records.js';
import { addRow, readTextForm } from './text-forms.js';
import { readXmlForm, type Validity } from './xml-form.js';
import { unzipDirectory } from './zip.js';

/**
 * Reads the Bundesbank's directory: public or extended; fixed, CSV, XML or xlsx; plain, gzip or zip. The content
 * decides, not the name. Throws an InputError for a file that is damaged, cut off or something else.
 */
export async function readDirectory(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<Directory> {
  const list = new BankList(file.name);
  const validity = await readAnyForm(await unpack(file, limits), list, limits);
  const banks = list.finish();
  const missing = missingPrefix(banks);
  if (missing !== undefined) {
    const message = `the directory is cut off or incomplete: it ends here after ${banks.length} BLZ, and none starts with ${missing}`;
    throw new InputError(file.name, 'truncated-directory', message, { line: list.lastLine });
  }
  const knowledge = list.extended ? 'extended' : 'public';
  return createDirectory({ knowledge, name: basename(file.name), ...validity }, banks);
}

async function readAnyForm(packed: Source, list: BankList, limits: Limits): Promise<Validity> {
  const source = isZip(await readHead(packed, 4)) ? await unzipDirectory(packed) : packed;
  if (source === null) {
    const [sheet] = await readSheets(packed, limits);
    for (const row of sheet?.rows ?? []) addRow(row, list);
  } else if (startsWithTag(await readHead(source, 512))) {
    return readXmlForm(source, list, limits);
  } else {
    await readTextForm(source, list, limits);
  }
  return { validFrom: null, validUntil: null };
}

/** In any encoding: passes over a byte-order mark, blanks and the zero bytes of UTF-16. */
function startsWithTag(head: Buffer): boolean {
  return head.find((byte) => byte > 0x20 && byte < 0x80) === '<'.charCodeAt(0);
}
