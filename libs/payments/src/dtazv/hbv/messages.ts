/** The Bundesbank's error messages: HBV-IMPAY 1.5, section 3. */
import { readHead } from 'ibanwerk/files';
import type { Collector } from '../../collector.js';
import type { Format } from '../../format.js';
import type { Details, Payment, Status } from '../../model.js';
import { ebcdicIf } from '../../records/ebcdic.js';
import { Fields, isUnused, quoted } from '../../records/fields.js';
import { readRecords, type FixedRecord } from '../../records/framing.js';
import { readBlocks } from '../../records/text.js';
import { Envelope, ownerOf, type Content } from './envelope.js';
import { HBV_ERRORS, isHbvError } from './error-codes.js';
import { LENGTH_FIELD, M3, M7, M8, RR, SHORT_RECORD } from './layouts.js';

interface Message {
  readonly kind: string;
  readonly meaning: string;
  readonly lengthField: boolean;
  /** Whether record E adds up the amounts. */
  readonly booked: boolean;
  read(record: FixedRecord, out: Collector): Partial<Payment>;
}

const MESSAGES: readonly Message[] = [
  {
    kind: 'M3',
    meaning: 'a file was refused',
    lengthField: true,
    booked: false,
    read(record, out) {
      const d = Fields.read(M3, record, out);
      return { status: statusOf(d), details: originOf(d) };
    },
  },
  {
    kind: 'M7',
    meaning: 'a file was not carried out',
    lengthField: true,
    booked: true,
    read(record, out) {
      const d = Fields.read(M7, record, out);
      return { amount: d.amount('amount'), status: { code: 'RJCT' }, details: originOf(d) };
    },
  },
  {
    kind: 'M8',
    meaning: 'payments were refused',
    lengthField: true,
    booked: true,
    read(record, out) {
      const d = Fields.read(M8, record, out);
      return {
        amount: d.amount('amount'),
        id: d.values.reference,
        status: statusOf(d),
        details: originOf(d),
      };
    },
  },
  {
    kind: 'RR',
    meaning: 'recalls were refused',
    lengthField: false,
    booked: false,
    read(record, out) {
      const d = Fields.read(RR, record, out);
      const date = d.optionalDate('bookedOn', 'YYMMDD');
      return {
        amount: d.amount('amount'),
        id: d.values.reference,
        date,
        status: statusOf(d),
        details: originOf(d),
      };
    },
  },
];

function statusOf(d: Fields<'errorCode'>): Status {
  const reason = d.values.errorCode;
  if (isHbvError(reason)) return { code: 'RJCT', reason, text: HBV_ERRORS[reason] };
  d.warning('errorCode', 'unknown-reason', `${quoted(reason)} is not a known error code of HBV-IMPAY`);
  return { code: 'RJCT', reason };
}

/** A file that could not be read may have given no date. */
function originOf(d: Fields<'fileDate' | 'fileNumber'>): Details {
  const date = d.optionalDate('fileDate', 'YYMMDD');
  return { ...(date && { 'File created on': date }), 'File number': d.values.fileNumber };
}

function contentOf(message: Message): Content {
  return {
    batchKind: 'statuses',
    header: (a) => a.digits('messageNumber') ?? '',
    record: (record, out, a) => ({
      type: 'payment',
      line: record.number,
      kind: 'status',
      amount: null,
      currency: 'EUR',
      owner: ownerOf(a),
      counterparty: { name: '', account: {} },
      purpose: '',
      ...message.read(record, out),
    }),
    trailer(e, total) {
      e.oneOf('bookingKey', 'the booking key', [message.booked ? 'D' : '0']);
      if (message.booked) e.checkTotal('amountSum', 'the sum of the amounts', total);
      else if (!isUnused(e.values.amountSum.trim()))
        e.error('amountSum', 'bad-value', 'the sum must be zero');
    },
  };
}

function formatOf(message: Message): Format {
  // In digits, or binary: X'0080' reads as these two characters in EBCDIC.
  const prefix = message.lengthField ? '(?:0128|\\0Ø[\\0 ]{2})' : '';
  const first = new RegExp(`^${prefix}A${message.kind}\\d{8}`);
  const lengthField = message.lengthField ? LENGTH_FIELD : 0;
  const length = lengthField + SHORT_RECORD;
  const framing = {
    start: new RegExp(`${prefix}[ADE]${message.kind}[\\d ]{3}\\d{3}`),
    lengthAt: () => length,
  };
  return {
    id: `hbv-${message.kind.toLowerCase()}`,
    title: `HBV-IMPAY message ${message.kind}: ${message.meaning}`,
    recognise: ({ bytes, text }) => first.test(text) || ebcdicIf(first, bytes) !== undefined,
    async *read(source, out) {
      const blocks = readBlocks(source, length, out, ebcdicIf(first, await readHead(source, length)));
      yield* readRecords(blocks, framing, out, new Envelope(out, contentOf(message), lengthField));
    },
  };
}

export const HBV_MESSAGES: readonly Format[] = MESSAGES.map(formatOf);
