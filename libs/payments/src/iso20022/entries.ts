/** An entry of camt.052, camt.053 or camt.054, and the transactions behind it. */
import { formatBytes } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import { filled } from '../details.js';
import type { Party, Payment } from '../model.js';
import { joinedText, readCreditorId, readParty, readPurpose, type Values } from './values.js';

export const SIGNS = ['CRDT', 'DBIT'];

export const signed = (amount: Amount | null, sign?: string): Amount | null =>
  sign === 'CRDT' ? amount : sign === 'DBIT' ? (amount?.negated() ?? null) : null;

/** A return keeps the roles of the payment that it undoes, though not at every bank. */
function otherSide(block: Values, sign: string | undefined, { account }: Party): Party {
  const [parties, agents] = [block.at('RltdPties'), block.at('RltdAgts')];
  const sides = [readParty(parties, 'Dbtr', agents), readParty(parties, 'Cdtr', agents)];
  if ((sign === 'DBIT') !== block.has('RtrInf')) sides.reverse();
  const isOther = ({ name, account: { iban, number } }: Party): boolean =>
    (iban ?? number) ? (iban ?? number) !== (account.iban ?? account.number) : name !== '';
  const [expected, opposite] = sides;
  if (expected && isOther(expected)) return expected;
  return opposite?.account.iban && isOther(opposite) ? opposite : { name: '', account: {} };
}

/** In the first version a transaction stands in its entry, and since then in `NtryDtls`. */
export const entryOf = ({ parent }: Values): Values =>
  parent.element?.name === 'Ntry' ? parent : parent.parent;

export function readTransaction(block: Values, owner: Party): Payment {
  const sign = block.at('CdtDbtInd').oneOf(SIGNS) ?? entryOf(block).at('CdtDbtInd').text;
  const { amount, currency } = block.at('Amt', 'AmtDtls/TxAmt/Amt', 'AmtDtls/InstdAmt/Amt').money();
  const mandateId = block.at('Refs/MndtId').text;
  const creditor = block.at('RltdPties/Cdtr').at('Id/PrvtId/Othr/Id', 'Pty/Id/PrvtId/Othr/Id');
  const returned = block.at('RtrInf');
  return {
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: 'entry',
    amount: signed(amount, sign),
    currency,
    owner,
    counterparty: otherSide(block, sign, owner),
    purpose: readPurpose(block.at('RmtInf')),
    purposeCode: block.at('Purp/Cd').text,
    reference: block.at('Refs/EndToEndId').text,
    batchReference: block.at('Refs/PmtInfId').text,
    id: block.at('Refs/AcctSvcrRef', 'Refs/InstrId').text,
    mandate: mandateId ? { id: mandateId, creditorId: readCreditorId(creditor, 'warning') } : undefined,
    status: returned.element && {
      reason: returned.at('Rsn/Cd', 'Rsn/Prtry').text,
      text: joinedText(returned.all('AddtlInf')),
    },
  };
}

/** A SEPA file has no more payments, so an entry that books one whole keeps all its parts. */
const MOST_PARTS = { count: 100_000, characters: 128 * 1024 * 1024 };

/** The transactions of the entry that is being read. All are added up, and the first ones are kept. */
export class Parts {
  readonly kept: Payment[] = [];
  count = 0;
  flawed = false;
  /** Null once a part has no amount, or another currency than the first. */
  sum: Amount | null = Amount.ZERO;
  private firstOffset: number | undefined;

  /** `offset` is where the part stands in the file. */
  add(part: Payment, offset: number): void {
    this.firstOffset ??= offset;
    const fits = this.count < MOST_PARTS.count && offset - this.firstOffset < MOST_PARTS.characters;
    if (fits) this.kept.push(part);
    this.count++;
    this.flawed ||= part.flawed === true;
    this.sum =
      part.amount && part.currency === this.kept[0]?.currency ? (this.sum?.plus(part.amount) ?? null) : null;
  }
}

/** Warnings only: a bank may list some of the transactions, and an entry may include charges. */
function checkParts(block: Values, { amount, currency }: Payment, { kept, count, sum }: Parts): void {
  if (count === 0) return;
  if (kept.length < count)
    block.warning(
      'limit',
      `all ${count} transactions of the entry were checked, but only ${kept.length} are listed; an entry keeps up to ${MOST_PARTS.count} of them, or ${formatBytes(MOST_PARTS.characters)}`,
    );
  const [details, ...more] = block.all('NtryDtls');
  const stated = more.length === 0 ? details?.at('Btch/NbOfTxs') : undefined;
  const statedCount = stated?.count();
  if (statedCount !== undefined && statedCount !== BigInt(count))
    stated?.warning('wrong-total', `the number of transactions is given as ${statedCount}, but is ${count}`);
  if (amount && sum && kept[0]?.currency === currency && !sum.equals(amount))
    block
      .at('Amt')
      .warning(
        'wrong-total',
        `the entry is of ${amount.toString()}, but its transactions add up to ${sum.toString()}`,
      );
}

export function readEntry(block: Values, owner: Party, parts: Parts): Payment {
  const sign = block.at('CdtDbtInd').required().oneOf(SIGNS);
  const { amount, currency } = block.at('Amt').required().money();
  const only = parts.count === 1 ? parts.kept[0] : undefined;
  const code = block.at('BkTxCd');
  const entry: Payment = {
    ...only,
    type: 'payment',
    line: block.element?.line ?? 1,
    kind: 'entry',
    amount: signed(amount, sign),
    currency,
    owner,
    counterparty: only?.counterparty ?? { name: '', account: {} },
    date: block.at('BookgDt').date(),
    valueDate: block.at('ValDt').date(),
    purpose: only?.purpose ? only.purpose : (block.at('AddtlNtryInf').text ?? ''),
    id: block.at('AcctSvcrRef', 'NtryRef').text ?? only?.id,
    parts: parts.count > 1 ? parts.kept : undefined,
    flawed: parts.flawed || undefined,
    details: filled({
      Status: block.at('Sts/Cd', 'Sts').text,
      Reversal: block.at('RvslInd').text,
      'Transaction code': ['Domn/Cd', 'Domn/Fmly/Cd', 'Domn/Fmly/SubFmlyCd', 'Prtry/Cd']
        .flatMap((path) => code.at(path).text ?? [])
        .join('/'),
    }),
  };
  checkParts(block, entry, parts);
  return entry;
}
