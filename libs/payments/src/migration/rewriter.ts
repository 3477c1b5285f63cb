import { Label } from '../cfonb/labels.js';
import { dtausText, sepaText } from '../characters.js';
import { parseDate } from '../dates.js';
import { NOT_PROVIDED, isSepaReference } from '../iso20022/scheme.js';
import { plusTargetDays } from '../iso20022/target-days.js';
import type { IsoDate, Mandate, Payment } from '../model.js';
import { isUnused } from '../records/fields.js';
import { withGermanNumbers, withIban, type Side } from './accounts.js';
import { Changes } from './changes.js';
import type { Context } from './context.js';
import { assertDebitOptions, mandateFor } from './debits.js';
import type { ReadPayment } from './orders.js';
import { Obstacle } from './types.js';

/** Wages, salaries and pensions; capital-forming benefits; payments of public funds. 51, 04 and 05 need none. */
const PURPOSE_CODES: Readonly<Record<string, string>> = { '53': 'SALA', '54': 'CBFF', '56': 'GOVT' };

/** CFONB 160: the ordinary transfer and the ordinary debit. */
const PLAIN_OPERATIONS = ['02', '08'];

/** What a CFONB 160 header says of the originator, by its labels. */
const ORIGINATOR_IDS = ['Issuer', 'SIRET', 'Identifier'];

const inWords = (text: string): string => text.trim().replace(/ +/g, ' ');

/** One payment as the target format needs it, and all that had to change or be assumed for that. */
export class Rewriter {
  readonly changes = new Changes();
  private readonly original: Payment;

  constructor(
    private readonly read: ReadPayment,
    private readonly context: Context,
  ) {
    this.original = read.payment;
  }

  /** Throws an Obstacle if the result would not be certain. */
  rewrite(): Payment {
    const { original, context, changes } = this;
    if (original.kind === 'debit' && context.to !== 'dtaus') assertDebitOptions(original, context);
    const [owner, counterparty] = this.sides().map((side) =>
      context.to === 'dtaus' ? withGermanNumbers(side, context) : withIban(side, context, changes.list),
    );
    const payment: Payment = {
      ...original,
      owner: { ...original.owner, name: this.ownerName(), account: owner ?? {} },
      counterparty: { ...original.counterparty, account: counterparty ?? {} },
      date: this.date(),
      details: { SvcLvl: 'SEPA' },
    };
    this.listWhatNoTargetHolds();
    if (context.to === 'dtaus') return this.forDtaus(payment);
    this.listJoins();
    payment.mandate =
      payment.kind === 'debit' ? mandateFor(payment, context, changes) : this.dropMandate(payment.mandate);
    return context.to === 'sepa' ? this.forSepa(payment) : payment;
  }

  private sides(): Side[] {
    const { owner, counterparty, details } = this.original;
    return [
      { field: 'owner account', account: owner.account },
      { field: 'account', account: counterparty.account, domiciliation: details?.[Label.domiciliation] },
    ];
  }

  /** Of the sources, only SUPA may lack it. */
  private ownerName(): string {
    const { name } = this.original.owner;
    const { ownerName, to } = this.context;
    if (name === '' && ownerName) return this.changes.change('owner name', '', ownerName, 'as asked for');
    if (name !== '' || to === 'supa') return name;
    throw new Obstacle(
      'no-owner-name',
      'OwnrNm',
      "the originator's name is missing; fill the column OwnrNm, or give it with --owner-name",
    );
  }

  private listWhatNoTargetHolds(): void {
    const { changes, read } = this;
    const { details = {}, otherColumns = {} } = this.original;
    const operation = details[Label.operation] ?? '';
    if (!PLAIN_OPERATIONS.includes(operation)) changes.drop('operation code', operation);
    changes.drop('balance of payments', details[Label.declaration]);
    changes.drop('domiciliation', details[Label.domiciliation]);
    for (const label of ORIGINATOR_IDS) {
      const value = read.batch?.details[label] ?? '';
      if (!isUnused(value)) changes.drop(`owner ${label}`, value);
    }
    for (const [name, text] of Object.entries(otherColumns))
      changes.change(name, text, '', 'ibanwerk does not know this column');
    for (const { field, message } of read.guesses)
      changes.list.push({
        field: field ?? '',
        before: '',
        after: this.original.reference ?? '',
        reason: message,
      });
  }

  /** A full line was taken to end in mid-word. It may as well end with a word, or with a number. */
  private listJoins(): void {
    const { owner, counterparty, purpose, purposeLines } = this.original;
    for (const [field, lines, joined] of [
      ['owner name', owner.nameLines, owner.name],
      ['name', counterparty.nameLines, counterparty.name],
      ['purpose', purposeLines, purpose],
    ] as const) {
      if (lines && lines.length > 1 && inWords(lines.join(' ')) !== inWords(joined))
        this.changes.change(
          field,
          lines.join(' | '),
          joined,
          'assumed: a line that fills its field goes on in the next, without a blank',
        );
    }
  }

  private forSepa(payment: Payment): Payment {
    const { changes } = this;
    const { textKey = '', id, batchReference, kind, date } = payment;
    if (!textKey.endsWith('000')) changes.drop('text key supplement', textKey.slice(2));
    const earliest = (): IsoDate => plusTargetDays(this.context.today, kind === 'debit' ? 1 : 0);
    return {
      ...this.respelled(payment, sepaText),
      date:
        date ??
        changes.assume('date', earliest(), 'the file gives no date, so this is the next day possible'),
      purposeCode: this.purposeCode(payment),
      id: id && isSepaReference(id) ? id : changes.drop('id', id),
      batchReference:
        batchReference && isSepaReference(batchReference)
          ? batchReference
          : changes.drop('batch reference', batchReference),
    };
  }

  private purposeCode({ purposeCode, textKey = '' }: Payment): string | undefined {
    const key = textKey.slice(0, 2);
    const ofKey = PURPOSE_CODES[key];
    if (purposeCode && ofKey && purposeCode !== ofKey) this.changes.drop('text key', key);
    if (!purposeCode && ofKey === 'SALA')
      this.changes.change(
        'text key',
        key,
        ofKey,
        'assumed: wages or a salary, though the key also covers pensions',
      );
    return purposeCode ?? ofKey;
  }

  private forDtaus(payment: Payment): Payment {
    const { changes, original } = this;
    const { id, mandate, reference, batchReference = '', purposeLines, purposeCode, textKey } = payment;
    if (mandate?.scheme === 'B2B' && !textKey?.startsWith('04'))
      throw new Obstacle(
        'unfit',
        'mandate',
        'in DTAUS a B2B debit would become one that the payer can take back',
      );
    changes.drop('id', id);
    this.dropMandate(mandate);
    changes.drop('purpose code', purposeCode);
    changes.drop('owner account BIC', original.owner.account.bic);
    changes.drop('account BIC', original.counterparty.account.bic);
    return {
      ...this.respelled(payment, dtausText),
      purposeLines: purposeLines?.map(dtausText),
      reference: reference === NOT_PROVIDED ? undefined : reference,
      batchReference: /^\d{1,10}$/.test(batchReference)
        ? batchReference
        : changes.drop('batch reference', batchReference),
    };
  }

  private dropMandate({ id, creditorId, signedOn, scheme, sequence }: Mandate = {}): undefined {
    const values = {
      mandate: id,
      'creditor ID': creditorId,
      'date of signature': signedOn,
      scheme,
      sequence,
    };
    for (const [field, value] of Object.entries(values)) this.changes.drop(field, value);
  }

  private respelled(payment: Payment, spell: (text: string) => string): Payment {
    const text = (field: string, before: string): string =>
      this.changes.change(field, before, spell(before).trim(), 'the character set');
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
    if (wanted) return this.changes.change('date', date ?? short ?? wanted, wanted, 'as asked for');
    if (!short) return date;
    const nextYear = Number(this.context.today.slice(0, 4)) + 1;
    const year = nextYear - ((nextYear - Number(short.slice(4))) % 10);
    const full = parseDate(`${short.slice(0, 4)}${year}`, 'DDMMYYYY');
    if (!full) throw new Obstacle('bad-date', 'date', `${short} is not a day of the year ${year}`);
    return this.changes.change('date', short, full, 'the file gives only the last digit of the year');
  }
}
