import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import { Fields } from '../records/fields.js';
import { readRecords, type FixedRecord, type Framing } from '../records/framing.js';
import { readBlocks } from '../records/text.js';
import {
  BLOCK,
  EXTENSION,
  HEADER,
  MOST_EXTENSIONS,
  PAYMENT,
  TRAILER,
  extensionOffset,
  logicalLength,
  physicalLength,
} from './layouts.js';
import { LogicalFiles } from './logical-files.js';
import { SERVICE_CENTRE, ServiceCentreRules } from './service-centre.js';

/** The umlauts of DIN 66003, and those of DOS (code page 850) as Windows-1252 shows them. */
const UMLAUTS: Record<string, string> = {
  '[': 'Ä',
  '\\': 'Ö',
  ']': 'Ü',
  '~': 'ß',
  '{': 'ä',
  '|': 'ö',
  '}': 'ü',
  Ž: 'Ä',
  '™': 'Ö',
  š: 'Ü',
  á: 'ß',
};
/** š and á may be real letters of a name, unless a capital stands before them and no small letter after. */
const CODED_UMLAUT = /[[\\\]~{|}™]|[Žš](?![a-z])|á(?<=[A-Z\\[\]Ž™š]á)(?![a-z])/g;

const FRAMING: Framing = {
  start: /0128A[GL][KB]|0[1-6]\d\dC[\d ]{8}|0128E[ \0]{5}/,
  lengthAt: (text, at) => (text[at + 4] === 'C' ? physicalLength(extensionCount(text, at)) : BLOCK),
};

/** By C18, or by C1 where C18 is damaged. */
function extensionCount(text: string, at: number): number {
  const { start, end } = PAYMENT.fields.extensions;
  const announced = text.slice(at + start, at + end);
  if (/^\d\d$/.test(announced) && Number(announced) <= MOST_EXTENSIONS) return Number(announced);
  const byLength = Math.round((Number(text.slice(at, at + 4)) - PAYMENT.length) / EXTENSION.length);
  return Math.max(0, Math.min(MOST_EXTENSIONS, byLength));
}

function readRecord(files: LogicalFiles, coded: FixedRecord, out: Collector): void {
  const text = coded.text.replace(CODED_UMLAUT, (character) => UMLAUTS[character] ?? character);
  const record = { number: coded.number, text };
  if (text[4] === 'A') return files.header(Fields.read(HEADER, record, out));
  if (text[4] === 'E') return files.trailer(Fields.read(TRAILER, record, out));

  const c = Fields.read(PAYMENT, record, out);
  const count = extensionCount(text, 0);
  if (Number(c.values.length) !== logicalLength(count)) {
    const message = `the length is given as ${Number(c.values.length)}, but is ${logicalLength(count)} with ${count} extensions`;
    c.error('length', 'wrong-length', message);
  }
  const extensions = Array.from({ length: count }, (_, index) =>
    EXTENSION.read(text.slice(extensionOffset(index))),
  );
  files.payment(c, extensions);
}

const read: Format['read'] = async function* (source, out, options) {
  const serviceCentre = await ServiceCentreRules.of(options);
  const files = new LogicalFiles(out, { sorted: !!serviceCentre, serviceCentre });
  yield* readRecords(readBlocks(source, BLOCK, out), FRAMING, out, {
    read: (record) => readRecord(files, record, out),
    end: () => files.end(),
  });
};

export const DTAUS: Format = {
  id: 'dtaus',
  title: 'DTAUS, disk form',
  ...SERVICE_CENTRE,
  // A file that has lost its record A still starts with an unmistakable record C.
  recognise: ({ text }) => /^0128A[GL]K|^0[1-6]\d\dC\d{44}.\d{40}/.test(text),
  read,
};

export const DTI: Format = {
  id: 'dti',
  title: 'DTI, a DTAUS file from a bank',
  recognise: ({ text }) => /^0128A[GL]B/.test(text),
  read,
};
