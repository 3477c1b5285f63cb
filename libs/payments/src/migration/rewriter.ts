import { UsageError } from 'ibanwerk/files';
import { Label } from '../cfonb/labels.js';
import { parseDate } from '../dates.js';
import { isSepaReference } from '../iso20022/scheme.js';
import { plusTargetDays } from '../iso20022/target-days.js';
import type { IsoDate, Mandate, Payment } from '../model.js';
import { withGermanNumbers, withIban, type Side } from './accounts.js';
import { dtausText, sepaText } from './characters.js';
import type { Mandates } from './mandates.js';
import { Obstacle, type Change, type MigrationOptions } from './types.js';

/** Wages, salaries and pensions; capital-forming benefits; payments of public funds. 51, 04 and 05 need none. */
const PURPOSE_CODES: Readonly<Record<string, string>> = { '53': 'SALA', '54': 'CBFF', '56': 'GOVT' };

/** DTAUS, Anhang 1: electronic cash, Maestro and POZ. */
const CARD_PAYMENTS = ['05005', '05006', '05015'];

/** CFONB 160: the ordinary transfer and the ordinary debit. */
const PLAIN_OPERATIONS = ['02', '08'];

export interface Context extends MigrationOptions {
  readonly today: IsoDate;
  readonly mandateTable?: Mandates;
}

/** One payment as the target format needs it, and all that had to change for that. */
export class Rewriter {
  readonly changes: Change[] = [];

  constructor(
    private readonly original: Payment,
    private readonly context: Context,
  ) {}

  /** Throws an Obstacle if the result would not be certain. */
  rewrite(): Payment {
    const { original, context } = this;
    if (original.kind === 'debit' && context.to !== 'dtaus') this.assertDebitOptions();
    const [owner, counterparty] = this.sides().map((side) =>
      context.to === 'dtaus' ? withGermanNumbers(side, context) : withIban(side, context, this.changes),
    );
    const payment: Payment = {
      ...original,
      owner: { ...original.owner, account: owner ?? {} },
      counterparty: { ...original.counterparty, account: counterparty ?? {} },
      date: this.date(),
      details: { SvcLvl: 'SEPA' },
    };
    const operation = original.details?.[Label.operation] ?? '';
    if (!PLAIN_OPERATIONS.includes(operation)) this.drop('operation code', operation);
    this.drop('balance of payments', original.details?.[Label.declaration]);
    if (context.to === 'dtaus') return this.forDtaus(payment);
    payment.mandate =
      payment.kind === 'debit' ? this.mandate(payment) : this.drop('mandate', payment.mandate?.id);
    return context.to === 'sepa' ? this.forSepa(payment) : payment;
  }

  private sides(): Side[] {
    const { owner, counterparty, details } = this.original;
    return [
      { field: 'owner account', account: owner.account },
      { field: 'account', account: counterparty.account, domiciliation: details?.[Label.domiciliation] },
    ];
  }

  private forSepa(payment: Payment): Payment {
    const { textKey = '', id, batchReference, kind } = payment;
    if (!textKey.endsWith('000')) this.drop('text key supplement', textKey.slice(2));
    return {
      ...this.respelled(payment, sepaText),
      date: payment.date ?? plusTargetDays(this.context.today, kind === 'debit' ? 1 : 0),
      purposeCode: PURPOSE_CODES[textKey.slice(0, 2)],
      id: id && isSepaReference(id) ? id : this.drop('id', id),
      batchReference:
        batchReference && isSepaReference(batchReference)
          ? batchReference
          : this.drop('batch reference', batchReference),
    };
  }

  private forDtaus(payment: Payment): Payment {
    const { id, mandate, reference, batchReference = '', purposeLines } = payment;
    this.drop('id', id);
    this.drop('mandate', mandate?.id);
    this.drop('creditor ID', mandate?.creditorId);
    return {
      ...this.respelled(payment, dtausText),
      purposeLines: purposeLines?.map(dtausText),
      reference: reference === 'NOTPROVIDED' ? undefined : reference,
      batchReference: /^\d{1,10}$/.test(batchReference)
        ? batchReference
        : this.drop('batch reference', batchReference),
    };
  }

  private respelled(payment: Payment, spell: (text: string) => string): Payment {
    const text = (field: string, before: string): string =>
      this.change(field, before, spell(before).trim(), 'the character set');
    const { owner, counterparty, purpose } = payment;
    return {
      ...payment,
      owner: { ...owner, name: text('owner name', owner.name) },
      counterparty: { ...counterparty, name: text('name', counterparty.name) },
      purpose: text('purpose', purpose),
    };
  }

  private date(): IsoDate | undefined {
    const { date, details } = this.original;
    const short = details?.[Label.shortDate];
    const wanted = this.context.date;
    if (wanted) return this.change('date', date ?? short ?? wanted, wanted, 'as asked for');
    if (!short) return date;
    const nextYear = Number(this.context.today.slice(0, 4)) + 1;
    const year = nextYear - ((nextYear - Number(short.slice(4))) % 10);
    const full = parseDate(`${short.slice(0, 4)}${year}`, 'DDMMYYYY');
    if (!full) throw new Obstacle('bad-date', 'date', `${short} is no day of the year ${year}`);
    return this.change('date', short, full, 'the file gives only the last digit of the year');
  }

  private assertDebitOptions(): void {
    const { creditorId, mandateTable, to } = this.context;
    const { mandate, line } = this.original;
    const lacking = [
      ...(creditorId || mandate?.creditorId ? [] : ['a creditor ID']),
      ...(mandateTable || (to === 'supa' && mandate?.id) ? [] : ['a table of mandates']),
    ];
    if (lacking.length > 0) throw new UsageError(`The debit in line ${line} needs ${lacking.join(' and ')}.`);
  }

  private mandate(payment: Payment): Mandate {
    const { mandateTable, today, to } = this.context;
    const { textKey = '', mandate: given } = payment;
    const refuse = (code: string, message: string): Obstacle => new Obstacle(code, 'mandate', message);
    if (CARD_PAYMENTS.includes(textKey))
      throw refuse(
        'card-payment',
        `the text key ${textKey} marks a card payment, which is no SEPA direct debit`,
      );
    const creditorId = this.context.creditorId ?? given?.creditorId;
    if (given?.creditorId && given.creditorId.toUpperCase() !== creditorId?.toUpperCase())
      throw refuse('creditor-id', `the debit has the creditor ID ${given.creditorId}, not ${creditorId}`);
    const found = mandateTable?.find(payment) ?? {};
    if (found.signedOn && found.signedOn > today)
      throw refuse('bad-mandate', `the mandate's date of signature, ${found.signedOn}, lies in the future`);
    if (textKey.startsWith('04') && !found.scheme)
      throw refuse(
        'no-scheme',
        'an Abbuchungsauftrag (text key 04) may have become CORE or B2B; say which in a column Lastschriftart',
      );
    if (to === 'supa' && found.scheme === 'B2B') throw refuse('unfit', 'SUPA cannot mark a debit as B2B');
    const { signedOn, scheme = 'CORE', sequence = 'RCUR' } = found;
    return { id: given?.id ?? found.id, creditorId, signedOn, scheme, sequence };
  }

  private change(field: string, before: string, after: string, reason: string): string {
    if (after !== before) this.changes.push({ field, before, after, reason });
    return after;
  }

  private drop(field: string, value: string = ''): undefined {
    this.change(field, value, '', 'the new format has no place for it');
  }
}
