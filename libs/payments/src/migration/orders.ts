import { InputError, problem, type Problem } from 'ibanwerk/files';
import type { PaymentFile } from '../format.js';
import type { Batch, Payment } from '../model.js';
import { isUnused } from '../records/fields.js';

export interface ReadPayment {
  readonly payment: Payment;
  /** The first error of its record, or of the header that it stands under. */
  readonly flaw?: Problem;
  readonly batch?: Batch;
  /** The warnings in which the reader says how it took the record's reference. */
  readonly guesses: readonly Problem[];
}

/** More errors than one record can have: by then, one of them belongs to no payment. */
const MOST_ERRORS = 1000;

/** DTAUS, a customer number that runs into the place after it. */
const isGuess = ({ severity, field }: Problem): boolean => severity === 'warning' && field === 'C6';

/**
 * The payments of an order, in batches. An error that belongs to no payment or header, such as a wrong total, throws
 * an InputError: any payment may then be missing or altered.
 */
export async function* readOrders(file: PaymentFile): AsyncGenerator<ReadPayment[]> {
  let errors: Problem[] = [];
  const guesses: Problem[] = [];
  let batch: Batch | undefined;
  let headerFlaw: Problem | undefined;
  let lastFlaw: Problem | undefined;
  const flawFrom = (line: number): Problem | undefined => {
    const loose = errors.find((error) => (error.line ?? 0) < line);
    if (loose) throw new InputError(file.name, loose.code, `${loose.message}; nothing was migrated`, loose);
    // A payment that waited for a further record is handed on after the framing's errors in the next one.
    const flaw = errors[0] ?? (lastFlaw?.line === line ? lastFlaw : undefined);
    lastFlaw = errors.at(-1);
    errors = [];
    return flaw;
  };
  for await (const items of file.read()) {
    const payments: ReadPayment[] = [];
    for (const item of items) {
      if (item.type === 'problem' && item.problem.severity === 'error') errors.push(item.problem);
      if (errors.length > MOST_ERRORS) flawFrom(Infinity);
      if (item.type === 'problem' && isGuess(item.problem)) guesses.push(item.problem);
      if (item.type === 'payment')
        payments.push({
          payment: item,
          batch,
          guesses: guesses.splice(0),
          flaw: flawFrom(item.line) ?? headerFlaw ?? settlementFlaw(item, batch),
        });
      if (item.type !== 'batch') continue;
      assertOrder(file, item);
      batch = item;
      headerFlaw = flawFrom(item.line);
    }
    yield payments;
  }
  flawFrom(Infinity);
}

/**
 * DTAUS settles over the account of record A, whichever originator's account a record C names. A migrated payment has
 * one account for both, so either choice could move the money on the wrong one.
 */
function settlementFlaw({ owner, line }: Payment, batch: Batch | undefined): Problem | undefined {
  const settled = batch?.owner?.account.number ?? '';
  if (isUnused(settled) || settled === owner.account.number) return undefined;
  const message = `the originator's account is ${owner.account.number}, but the file is settled over ${settled} (A9); make the two agree`;
  return problem('error', 'settlement-account', message, { line, field: 'C11' });
}

function assertOrder(file: PaymentFile, { details, line }: Batch): void {
  if (!details['File type']?.endsWith('B')) return;
  const message =
    "this is a bank's file of payments that were made already; migrating it would make them again";
  throw new InputError(file.name, 'not-migratable', message, { line });
}
