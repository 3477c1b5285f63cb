import { ProblemList, problem } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import { accountLabel, type Payment } from '../model.js';
import { countByCurrency, countIn, type Tally } from '../summary.js';
import type { MigrationFiles } from './files.js';
import type { Change, MigrationResult, Obstacle } from './types.js';

/** All that it takes to enter the payment anew. */
const REMAINDER_COLUMNS: Readonly<Record<string, (payment: Payment) => string | undefined>> = {
  Kind: ({ kind }) => kind,
  Amount: ({ amount, currency }) => amount?.format(currency),
  Currency: ({ currency }) => currency,
  Name: ({ counterparty }) => counterparty.name,
  Account: ({ counterparty }) => accountLabel(counterparty.account),
  Purpose: ({ purpose }) => purpose,
  Reference: ({ reference }) => reference,
  'Text key': ({ textKey }) => textKey,
  Mandate: ({ mandate }) => mandate?.id,
  Date: ({ date }) => date,
  'Owner name': ({ owner }) => owner.name,
  'Owner account': ({ owner }) => accountLabel(owner.account),
  'Creditor ID': ({ mandate }) => mandate?.creditorId,
  'Signed on': ({ mandate }) => mandate?.signedOn,
  Scheme: ({ mandate }) => mandate?.scheme,
  Sequence: ({ mandate }) => mandate?.sequence,
  'Purpose code': ({ purposeCode }) => purposeCode,
};

/** Records what became of each payment. */
export class Ledger {
  readonly input: Tally = { count: 0, total: Amount.ZERO };
  readonly output: Tally = { count: 0, total: Amount.ZERO };
  readonly remainder: Tally = { count: 0, total: Amount.ZERO };
  readonly problems = new ProblemList();
  changed = 0;
  private readonly byCurrency = {
    input: new Map<string, Tally>(),
    output: new Map<string, Tally>(),
    remainder: new Map<string, Tally>(),
  };
  private readonly warned = new Set<string>();
  private readonly listRemainder: (cells: readonly string[]) => void;
  private readonly listChange: (cells: readonly string[]) => void;

  constructor(files: MigrationFiles) {
    this.listRemainder = files.list('remainder', [
      'Line',
      'Code',
      'Field',
      'Reason',
      ...Object.keys(REMAINDER_COLUMNS),
    ]);
    this.listChange = files.list('changes', ['Line', 'Field', 'Before', 'After', 'Reason']);
  }

  get currencies(): MigrationResult['currencies'] {
    const { input, output, remainder } = this.byCurrency;
    const none = { count: 0, total: Amount.ZERO };
    return Object.fromEntries(
      [...input].map(([currency, read]) => [
        currency,
        { input: read, output: output.get(currency) ?? none, remainder: remainder.get(currency) ?? none },
      ]),
    );
  }

  written(payment: Payment, changes: readonly Change[]): void {
    this.count('output', payment);
    if (changes.length > 0) this.changed++;
    for (const { field, before, after, reason } of changes)
      this.listChange([String(payment.line), field, before, after, reason]);
  }

  heldBack(payment: Payment, { code, field, message }: Obstacle): void {
    this.count('remainder', payment);
    this.problems.add(problem('error', code, message, { line: payment.line, field }));
    const cells = Object.values(REMAINDER_COLUMNS).map((cellOf) => cellOf(payment) ?? '');
    this.listRemainder([String(payment.line), code, field ?? '', message, ...cells]);
  }

  /** Of the warnings with one `key`, only the first is given. */
  warnOnce(code: string, message: string, key: string = code): void {
    if (!this.warned.has(key)) this.problems.add(problem('warning', code, message));
    this.warned.add(key);
  }

  private count(side: 'output' | 'remainder', payment: Payment): void {
    for (const name of ['input', side] as const) {
      countIn(this[name], payment);
      countByCurrency(this.byCurrency[name], {
        currency: payment.currency,
        amount: payment.amount ?? Amount.ZERO,
      });
    }
  }
}
