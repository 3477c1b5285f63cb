import { checkBic, checkGermanAccount, checkIban } from '../account-checks.js';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import type { Account } from '../model.js';
import { Fields, isUnused, type FieldsOf } from '../records/fields.js';
import type { FixedRecord } from '../records/framing.js';
import { LIST_HEADING, LIST_PAYEE, LIST_SHARES, SHARE } from './layouts.js';
import { MOST_BOOKINGS, checkManager, readBudgetAccount, type Ledger } from './ledger.js';
import type { PaymentFileCheck } from './payment-file-check.js';

const MOST_SHARES = 4;

/** The records Z of one payment. */
interface Case {
  readonly line: number;
  readonly number: string;
  manager: string;
  group: number;
  /** Payments less receipts. */
  cents: bigint;
  /** The accounts that it has a share on so far. */
  readonly accounts: Set<string>;
  /** What a list of kind L says is transferred. */
  stated?: Amount | null;
}

/** The Zahlliste: the records Z, which spread each payment over the budget accounts (section 3.4). */
export class PaymentList {
  records = 0;
  cases = 0;
  private kind: string | undefined;
  private hasHeading = false;
  private current: Case | undefined;

  constructor(
    private readonly out: Collector,
    private readonly ledger: Ledger,
    private readonly against: PaymentFileCheck | undefined,
  ) {}

  read(record: FixedRecord): void {
    this.records++;
    const kind = record.text[1];
    if (kind === 'K') return this.heading(Fields.read(LIST_HEADING, record, this.out));
    const z = Fields.read(LIST_SHARES, record, this.out);
    if (kind !== (this.kind ??= kind))
      z.error('type', 'bad-value', 'a list is of kind R or of kind L, not of both');
    const current = this.caseOf(z, kind === 'L' ? 0 : 1);
    if (kind === 'L' && z.values.group === '00')
      current.stated = this.payee(Fields.read(LIST_PAYEE, record, this.out));
    else this.shares(z, current);
  }

  /** Checks the last payment's shares. */
  closeCase(): void {
    if (!this.current) return;
    const { line, number, cents, stated } = this.current;
    if (stated)
      this.out.checkTotal('the amount transferred', stated, new Amount(cents), { line, field: 'Z/7' });
    if (this.kind === 'R') this.against?.checkCase(Number(number), cents, line);
    this.current = undefined;
  }

  private heading(z: FieldsOf<typeof LIST_HEADING>): void {
    if (this.hasHeading) z.error('type', 'record-order', 'a list has one heading at most');
    this.hasHeading = true;
    this.out.fact('List heading', `${z.values.firstLine} ${z.values.secondLine}`.trim());
  }

  private caseOf(z: FieldsOf<typeof LIST_SHARES>, firstGroup: number): Case {
    const { payment: number, manager } = z.values;
    if (z.integer('payment') === 0n) z.error('payment', 'bad-value', 'payments are numbered from 1');
    checkManager(z);
    if (this.current?.number !== number) {
      this.closeCase();
      this.cases++;
    }
    const current = (this.current ??= {
      line: z.line,
      number,
      manager,
      group: firstGroup - 1,
      cents: 0n,
      accounts: new Set(),
    });
    const group = Number(z.digits('group') ?? current.group + 1);
    // The specification leaves open whether the count starts again for another Bewirtschafter.
    if (group !== current.group + 1 && !(group === 1 && manager !== current.manager))
      z.error(
        'group',
        'record-order',
        `group ${current.group + 1} of the payment must come here, not ${group}`,
      );
    return Object.assign(current, { group, manager });
  }

  private shares(z: FieldsOf<typeof LIST_SHARES>, current: Case): void {
    const elements = Array.from({ length: MOST_SHARES }, (_, index) =>
      z.values.shares.slice(index * SHARE.length, (index + 1) * SHARE.length),
    ).filter((element) => /[^0 ]/.test(element));
    z.checkTotal('count', 'the number of elements', elements.length);
    if (elements.length === 0) z.error('shares', 'missing', 'the record has no element');
    for (const text of elements) {
      const share = Fields.read(SHARE, { number: z.line, text }, this.out);
      share.oneOf('direction', 'the direction', ['A', 'E']);
      const receipt = share.values.direction === 'E';
      const account = readBudgetAccount(share);
      const cents = share.positiveAmount('amount')?.units ?? 0n;
      current.cents += receipt ? -cents : cents;
      const posted = [receipt, current.manager, account].join();
      const cases = current.accounts.has(posted) ? 0 : 1;
      if (current.accounts.size < MOST_BOOKINGS) current.accounts.add(posted);
      this.ledger.post('listed', { line: z.line, manager: current.manager, account, receipt, cents, cases });
    }
  }

  private payee(z: FieldsOf<typeof LIST_PAYEE>): Amount | null {
    const name = z.required('name', "the payee's name");
    const amount = z.positiveAmount('amount');
    const account = this.accountOf(z);
    if (amount) this.against?.checkPayee({ name, account }, amount, z.line);
    this.out.add({ type: 'account', line: z.line, party: { name, account }, id: z.values.payment });
    return amount;
  }

  private accountOf(z: FieldsOf<typeof LIST_PAYEE>): Account {
    const { blz, account, bic, iban } = z.values;
    if (iban === '') {
      if (z.digits('blz') && z.digits('account'))
        checkGermanAccount(this.out, [blz, z.place('blz')], [account, z.place('account')]);
      return { country: 'DE', bankCode: blz, number: account };
    }
    if (!isUnused(blz + account))
      z.error('blz', 'bad-value', 'with an IBAN, BLZ and account number must be zero');
    checkIban(this.out, iban, z.place('iban'));
    if (bic !== '') checkBic(this.out, bic, z.place('bic'));
    return { iban, bic: bic || undefined };
  }
}
