import { ProblemList, problem } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import { accountLabel, type Payment } from '../model.js';
import type { Tally } from '../summary.js';
import { countIn } from '../tally.js';
import type { MigrationFiles } from './files.js';
import type { Change, Obstacle } from './types.js';

/** All that it takes to enter the payment anew. */
const REMAINDER_COLUMNS: Readonly<Record<string, (payment: Payment) => string | undefined>> = {
  Kind: ({ kind }) => kind,
  Amount: ({ amount }) => amount?.toString(),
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
};

/** Records what became of each payment. */
export class Ledger {
  readonly input: Tally = { count: 0, total: Amount.ZERO };
  readonly output: Tally = { count: 0, total: Amount.ZERO };
  readonly remainder: Tally = { count: 0, total: Amount.ZERO };
  readonly problems = new ProblemList();
  changed = 0;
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

  written(payment: Payment, changes: readonly Change[]): void {
    countIn(this.output, payment);
    if (changes.length > 0) this.changed++;
    for (const { field, before, after, reason } of changes)
      this.listChange([String(payment.line), field, before, after, reason]);
  }

  heldBack(payment: Payment, { code, field, message }: Obstacle): void {
    countIn(this.remainder, payment);
    this.problems.add(problem('error', code, message, { line: payment.line, field }));
    const cells = Object.values(REMAINDER_COLUMNS).map((cellOf) => cellOf(payment) ?? '');
    this.listRemainder([String(payment.line), code, field ?? '', message, ...cells]);
  }

  warnOnce(code: string, message: string): void {
    if (!this.warned.has(code)) this.problems.add(problem('warning', code, message));
    this.warned.add(code);
  }
}
