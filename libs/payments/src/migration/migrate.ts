import { InputError, UsageError, problem, type Output, type Source, dayInBerlin } from 'ibanwerk/files';
import { parseDate } from '../dates.js';
import { LINE_WIDTH } from '../dtaus/layouts.js';
import { creditorIdFault } from '../iso20022/creditor-id.js';
import { isSepaReference, outsideEeaFault } from '../iso20022/scheme.js';
import type { Payment } from '../model.js';
import { openPaymentFile } from '../payment-file.js';
import { UnfitError } from '../unfit.js';
import type { Context } from './context.js';
import { MigrationFiles } from './files.js';
import { Ledger } from './ledger.js';
import { Mandates } from './mandates.js';
import { readOrders, type ReadPayment } from './orders.js';
import { Rewriter } from './rewriter.js';
import { TARGETS, type Target } from './targets.js';
import { MIGRATION_SOURCES, Obstacle, type MigrationOptions, type MigrationResult } from './types.js';

const LONGEST_MESSAGE_ID = 24;

/**
 * Rewrites a file of payment orders in another format. What cannot be converted with certainty goes into a
 * remainder file, and what had to change into a list of changes. Throws an InputError for a file that is refused as
 * a whole, and a UsageError for options that are wrong or missing; `output` then keeps nothing.
 */
export async function migrate(
  source: Source,
  output: Output,
  options: MigrationOptions,
): Promise<MigrationResult> {
  const file = await openPaymentFile(source, options.limits);
  if (!MIGRATION_SOURCES.includes(file.format.id)) {
    const message = `only DTAUS, SUPA and CFONB 160 payment orders can be migrated, and this is: ${file.format.title}`;
    throw new InputError(file.name, 'not-migratable', message);
  }
  const files = new MigrationFiles(output, file.name);
  const ledger = new Ledger(files);
  const context = await contextOf(options, ledger);
  const target = TARGETS[options.to](files, context);
  try {
    for await (const payments of readOrders(file)) {
      for (const read of payments) migratePayment(read, context, target, ledger);
      await target.flush(false);
      await files.flush();
      options.onProgress?.(ledger.input.count);
    }
    if (ledger.input.count === 0) throw new InputError(file.name, 'empty', 'the file holds no payments');
    await target.flush(true);
    await files.flush();
  } catch (error) {
    await files.discard();
    throw error;
  }
  const { input, remainder, changed, problems } = ledger;
  return {
    format: file.format.id,
    to: options.to,
    input,
    output: ledger.output,
    remainder,
    currencies: ledger.currencies,
    changed,
    files: files.made,
    mandateReading: context.mandateTable?.reading,
    problems: problems.kept,
    omittedProblems: problems.omitted,
  };
}

async function contextOf(options: MigrationOptions, ledger: Ledger): Promise<Context> {
  const { now, date, messageId, mandates, monaco = [], limits } = options;
  const creditorId = options.creditorId?.replace(/\s/g, '').toUpperCase();
  const fault = creditorId === undefined ? null : creditorIdFault(creditorId);
  if (fault)
    throw new UsageError(`${fault}.`, {
      de: 'Die Gläubiger-Identifikationsnummer ist ungültig. Bitte Länge und Prüfziffern prüfen.',
    });
  if (date !== undefined && !parseDate(date, 'YYYY-MM-DD'))
    throw new UsageError(`"${date}" is not a date (YYYY-MM-DD).`);
  if (!isSepaReference(messageId) || messageId.length > LONGEST_MESSAGE_ID)
    throw new UsageError(`A message ID has 1 to ${LONGEST_MESSAGE_ID} characters of the SEPA set.`);
  const branch = monaco.find((entry) => !/^\d{5}(\/\d{5})?$/.test(entry));
  if (branch !== undefined)
    throw new UsageError(`"${branch}" is neither a bank code (12345) nor a branch (12345/67890).`);
  return {
    ...options,
    creditorId,
    ownerName: options.ownerName?.normalize('NFC').trim(),
    today: dayInBerlin(now),
    mandateTable:
      mandates &&
      (await Mandates.load(
        mandates,
        (warning) => ledger.problems.add(warning),
        limits,
        options.mandateChoice,
      )),
  };
}

function migratePayment(read: ReadPayment, context: Context, target: Target, ledger: Ledger): void {
  const { payment, flaw } = read;
  if (flaw) {
    const where = flaw.line === payment.line ? '' : `line ${flaw.line}: `;
    return ledger.heldBack(payment, new Obstacle(flaw.code, flaw.field, where + flaw.message));
  }
  try {
    const rewriter = new Rewriter(read, context);
    const rewritten = rewriter.rewrite();
    target.add(rewritten, rewriter.changes);
    ledger.written(rewritten, rewriter.changes.list);
    warnAbout(payment, rewritten, context, ledger);
  } catch (error) {
    if (error instanceof Obstacle) ledger.heldBack(payment, error);
    else if (error instanceof UnfitError)
      ledger.heldBack(payment, new Obstacle('unfit', error.field, error.message));
    else throw error;
  }
}

/** What a bank may object to in a payment that was written, and what its owner might not expect. */
function warnAbout(
  original: Payment,
  written: Payment,
  { to, today, monaco }: Context,
  ledger: Ledger,
): void {
  const { line, kind, owner, counterparty, textKey, otherColumns = {} } = original;
  const outside = to === 'sepa' && outsideEeaFault(written);
  if (outside)
    ledger.problems.add(problem('warning', outside.code, outside.message, { line, field: 'account' }));
  if (written.date && written.date < today)
    ledger.warnOnce(
      'past-date',
      `the date ${written.date} has passed and was kept; a bank may refuse it or execute at once`,
    );
  if (owner.account.branchCode && !monaco?.length)
    ledger.warnOnce(
      'assumed-france',
      'a RIB does not show whether an account is in France or Monaco; every account was treated as French',
    );
  for (const name of Object.keys(otherColumns))
    ledger.warnOnce(
      'dropped-column',
      `the column ${name} is not carried over; its values are in the list of changes`,
      `column ${name}`,
    );
  if (to !== 'dtaus' && kind === 'transfer' && textKey && counterparty.name.length === LINE_WIDTH)
    ledger.warnOnce(
      'name-may-be-cut',
      `names of exactly ${LINE_WIDTH} characters, first in line ${line}, may have been cut for DTAUS; Verification of Payee may then find no match`,
    );
}
