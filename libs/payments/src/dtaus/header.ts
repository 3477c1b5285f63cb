import { daysBetween } from '../dates.js';
import type { Batch } from '../model.js';
import { isUnused, type FieldsOf } from '../records/fields.js';
import { MOST_DAYS_AHEAD, type FileKind, type HEADER } from './layouts.js';

export type HeaderFields = FieldsOf<typeof HEADER>;

export const isBankFile = (kind: FileKind): boolean => kind.endsWith('B');

/** Record A. */
export function readHeader(a: HeaderFields, kind: FileKind): Batch {
  const { values } = a;
  for (const name of ['receivingBlz', 'sendingBlz', 'account'] as const) a.digits(name);
  a.oneOf('currency', 'the currency mark (euro)', ['1']);
  const createdOn = a.date('createdOn', 'DDMMYY');
  const executionDate = a.optionalDate('executionDate', 'DDMMYYYY');
  const days = createdOn && executionDate ? daysBetween(createdOn, executionDate) : 0;
  if (!isBankFile(kind) && (days < 0 || days > MOST_DAYS_AHEAD)) {
    const message = `the execution date ${executionDate} is not within ${MOST_DAYS_AHEAD} days from the creation date ${createdOn}`;
    a.error('executionDate', 'execution-date', message);
  }
  // A bank that delivers to a customer names itself in A5 only.
  const bankCode = isUnused(values.receivingBlz) ? values.sendingBlz : values.receivingBlz;
  const sender = a.required('sender', "the sender's name");
  return {
    type: 'batch',
    line: a.line,
    kind: kind.startsWith('G') ? 'transfers' : 'debits',
    owner: {
      // In a bank's file, A6 names the bank, and A9 is the account of the customer who gets the file.
      name: isBankFile(kind) ? '' : sender,
      account: { country: 'DE', bankCode, number: values.account },
    },
    reference: isUnused(values.reference) ? undefined : values.reference,
    createdOn,
    executionDate,
    details: {
      'File type': kind,
      ...(isBankFile(kind) && { Sender: sender }),
      ...(values.fileNumber && { 'File number': values.fileNumber }),
    },
  };
}
