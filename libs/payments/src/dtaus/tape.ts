/* eslint-disable no-control-regex -- the patterns match bytes */
import { InputError, readHead, type Layout } from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import { TAPE_LABEL, fromEbcdic, readBytes } from '../records/ebcdic.js';
import { Fields } from '../records/fields.js';
import { readRecords, type FixedRecord, type Framing } from '../records/framing.js';
import type { RecordLayout } from '../records/layout.js';
import { EXTENSION, HEADER, MOST_EXTENSIONS, PAYMENT, TRAILER } from './layouts.js';
import { LogicalFiles } from './logical-files.js';
import { SERVICE_CENTRE, ServiceCentreRules } from './service-centre.js';
import { TAPE_HEADER, TAPE_LENGTH, TAPE_PAYMENT, TAPE_TRAILER, UNSIGNED } from './tape-layouts.js';

const [A, C] = ['\xc1', '\xc3'];
/** The last byte of a packed number. */
const SIGN = /[\x0c\x1c\x2c\x3c\x4c\x5c\x6c\x7c\x8c\x9c\x0f\x1f\x2f\x3f\x4f\x5f\x6f\x7f\x8f\x9f]/.source;
/** C3 to C5 start as packed numbers do. Where one of them is damaged, C10 to C12 still look packed. */
const PAYMENT_START = String.raw`\xc3(?:[\0-\x09@].{4}[\0-\x09].{4}[\0-\x09]|.{39}[\0-\x09].{3}${SIGN}.{5}${SIGN}.{5}${SIGN})`;
/** The kind, and a packed A4; or else a packed A7 and A9. */
const HEADER_START = String.raw`\xc1[\xc7\xd3][\xd2\xc2](?:[\0-\x09]|.{37}[\0-\x09].{2}${SIGN}.{9}${SIGN})`;
const TRAILER_START = String.raw`\xc5(?:@{5}|\0{5})[\0-\x99]`;
const ANY_START = `(?:${HEADER_START}|${PAYMENT_START}|${TRAILER_START})`;

/** What the layouts count for the length field, whatever the file has. */
const FULL_FIELD = 4;
const BODY_LENGTH = TAPE_LENGTH - FULL_FIELD;
const HEAD_BYTES = 1024;

/** A record's length field. `at` is where its two significant bytes stand. */
interface LengthField {
  readonly name: string;
  readonly size: number;
  readonly at: number;
  readonly pattern: RegExp;
}

/** The order types MCV, MC2 and MC4 of the FTAM specification. A transfer by records drops the field. */
const LENGTH_FIELDS: readonly LengthField[] = [
  { name: '4 bytes', size: 4, at: 0, pattern: /[\0-\x02].(?:\0\0|@@)/s },
  { name: '4 bytes, right-aligned', size: 4, at: 2, pattern: /\0\0[\0-\x02]./s },
  { name: '2 bytes', size: 2, at: 0, pattern: /[\0-\x02]./s },
  { name: 'none', size: 0, at: 0, pattern: /(?:)/ },
];

/** `overhead` is what a stated length counts beyond the record's content: the length field, or nothing. */
type TapeForm = LengthField & { readonly overhead: number };

const wordAt = (bytes: string, at: number): number => bytes.charCodeAt(at) * 256 + bytes.charCodeAt(at + 1);

/** The first record A shows the form, since its length is known. Only labels may stand before it. */
function formOf(head: Buffer): TapeForm | undefined {
  const bytes = head.toString('latin1', 0, HEAD_BYTES);
  const first = bytes.search(new RegExp(HEADER_START, 's'));
  const unlabelled = bytes.slice(0, first).replace(new RegExp(TAPE_LABEL, 'sg'), '');
  if (first < 0 || unlabelled.length > (unlabelled.length === first ? 2 : 16) * FULL_FIELD) return undefined;
  for (const field of LENGTH_FIELDS) {
    if (field.size === 0) return unlabelled === '' ? { ...field, overhead: 0 } : undefined;
    const prefix = bytes.slice(Math.max(0, first - field.size), first);
    const overhead = wordAt(prefix, field.at) - BODY_LENGTH;
    if (field.pattern.test(prefix) && [0, field.size, FULL_FIELD].includes(overhead))
      return { ...field, overhead };
  }
  return undefined;
}

function framingOf(form: TapeForm): Framing {
  return {
    start: new RegExp(form.pattern.source + ANY_START),
    lengthAt: (bytes, at) => form.size + BODY_LENGTH + EXTENSION.length * extensionCount(form, bytes, at),
    // Labels, the length field of a block, and what fills the last block.
    filler: new RegExp(`${TAPE_LABEL.source}|[\\0-\\x7f].(?:\\0\\0|@@)$|[\\0@\\r\\n\\x1a]`),
  };
}

/** By C18, or by the length field where C18 is damaged. */
function extensionCount(form: TapeForm, bytes: string, at: number): number {
  if (bytes[at + form.size] !== C) return 0;
  const end = at + form.size + BODY_LENGTH;
  const announced = Number(unpack(bytes.slice(end - 2, end), 2) || NaN);
  if (announced <= MOST_EXTENSIONS) return announced;
  if (form.size === 0) return 0;
  const byLength = Math.round((wordAt(bytes, at + form.at) - form.overhead - BODY_LENGTH) / EXTENSION.length);
  return Math.max(0, Math.min(MOST_EXTENSIONS, byLength));
}

const isBlank = (bytes: string): boolean => /^@*$/.test(bytes);

const hexOf = (bytes: string): string => Buffer.from(bytes, 'latin1').toString('hex').toUpperCase();

/** The digits of a packed number with a plus sign (C or F). Anything else is shown in hex, and fails its check. */
function unpack(bytes: string, digits: number): string {
  if (isBlank(bytes)) return '';
  const hex = hexOf(bytes);
  const spare = hex.length - 1 - digits;
  return /^\d+[CF]$/.test(hex) && Number(hex.slice(0, spare)) === 0 ? hex.slice(spare, -1) : `X'${hex}'`;
}

/** The record's values as the disk form has them, so that one set of checks serves both. */
function fieldsOf<Name extends string, OnTape extends Name>(
  disk: RecordLayout<Name>,
  tape: Layout<OnTape>,
  { number, text: bytes }: FixedRecord,
  out: Collector,
): Fields<Name> {
  const values = disk.read('');
  const text = fromEbcdic(bytes);
  for (const name of Object.keys(tape.fields) as OnTape[]) {
    const { start, end, kind } = tape.fields[name];
    const unsigned = UNSIGNED[name];
    const packed = bytes.slice(start, end);
    if (kind === 'alpha') values[name] = text.slice(start, end).trimEnd();
    else if (unsigned !== undefined && !isBlank(packed)) values[name] = hexOf(packed) + unsigned;
    else values[name] = unpack(packed, disk.fields[name].length);
  }
  return new Fields(disk, values, number, out);
}

function readRecord(
  files: LogicalFiles,
  form: TapeForm,
  { number, text }: FixedRecord,
  out: Collector,
): void {
  const count = extensionCount(form, text, 0);
  const length = BODY_LENGTH + count * EXTENSION.length + form.overhead;
  if (form.size > 0 && wordAt(text, form.at) !== length) {
    const message = `the length is given as ${wordAt(text, form.at)}, but is ${length}`;
    out.error('wrong-length', message, { line: number, field: `${fromEbcdic(text.charAt(form.size))}1` });
  }
  const record = { number, text: '\0'.repeat(FULL_FIELD - form.size) + text };
  const type = text[form.size];
  if (type === A) return files.header(fieldsOf(HEADER, TAPE_HEADER, record, out));
  if (type !== C) return files.trailer(fieldsOf(TRAILER, TAPE_TRAILER, record, out));
  const variable = fromEbcdic(record.text.slice(TAPE_LENGTH));
  const extensions = Array.from({ length: count }, (_, index) =>
    EXTENSION.read(variable.slice(index * EXTENSION.length)),
  );
  files.payment(fieldsOf(PAYMENT, TAPE_PAYMENT, record, out), extensions);
}

export const DTAUS_TAPE: Format = {
  id: 'dtaus-tape',
  title: 'DTAUS, tape form',
  ...SERVICE_CENTRE,
  recognise: ({ bytes }) => formOf(bytes) !== undefined,
  async *read(source, out, options) {
    const form = formOf(await readHead(source, HEAD_BYTES));
    if (!form) throw new InputError(source.name, 'unreadable', 'the file changed while it was read');
    out.fact('Length field', form.name);
    const serviceCentre = await ServiceCentreRules.of(options);
    const files = new LogicalFiles(out, { sorted: true, serviceCentre });
    yield* readRecords(readBytes(source), framingOf(form), out, {
      read: (record) => readRecord(files, form, record, out),
      end: () => files.end(),
    });
  },
};
