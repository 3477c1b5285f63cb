import { RECORDS, element, serializeXml, xmlFrame } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Payment } from '../model.js';
import { countIn, type Tally } from '../summary.js';
import { UnfitError } from '../unfit.js';
import { ORDER_FORMS, at, referenceAt, textAt, type Nodes } from './order-elements.js';
import { LONGEST, MOST_GROUPS, MOST_PAYMENTS, isSepaReference } from './scheme.js';

export interface SepaOrder {
  readonly kind: 'transfer' | 'debit';
  /** At most 31 characters: a group without a reference gets this one and its number. */
  readonly messageId: string;
  readonly createdAt: Date;
}

interface Group extends Tally {
  readonly id: string;
  readonly shared: Nodes;
  /** The transactions as bytes, and the last few as text. */
  readonly chunks: Buffer[];
  text: string;
}

const CHUNK_CHARACTERS = 16 * 1024;

const totalsOf = ({ count, total }: Tally): Nodes => [
  at('NbOfTxs', String(count)),
  at('CtrlSum', total.toString()),
];
const linesOf = (nodes: Nodes, indent: string): string =>
  nodes.map((node) => (node ? `${indent}${serializeXml(node)}\n` : '')).join('');

function groupKey({ owner, date, mandate, batchReference }: Payment): string {
  const { iban, bic } = owner.account;
  const debit = [mandate?.creditorId, mandate?.scheme, mandate?.sequence];
  return [owner.name, iban, bic, date, batchReference, ...debit].join('\n');
}

/**
 * Writes one pain.001.001.09 or pain.008.001.08: `add()` for each payment in any order, then `chunks()`. Payments are
 * grouped by owner, date, batch reference and mandate type. The totals stand before the payments, so these wait as
 * bytes, and a message is bounded: ask `hasRoomFor`. Text is never cut or converted: `add` throws an UnfitError.
 */
export class SepaWriter {
  private readonly groups = new Map<string, Group>();
  private readonly groupIds: Set<string>;
  private readonly tally: Tally = { count: 0, total: Amount.ZERO };
  private first: Payment | undefined;

  /** `previous` is the full message that this one goes on from. Its group IDs are not used again. */
  constructor(
    private readonly order: SepaOrder,
    previous?: SepaWriter,
  ) {
    this.groupIds = previous?.groupIds ?? new Set();
    referenceAt('MsgId', order.messageId);
    referenceAt('PmtInfId', `${order.messageId}-${MOST_GROUPS}`);
  }

  hasRoomFor(payment: Payment): boolean {
    if (this.tally.count >= MOST_PAYMENTS) return false;
    return this.groups.size < MOST_GROUPS || this.groups.has(groupKey(payment));
  }

  add(payment: Payment): void {
    const { kind } = this.order;
    if (payment.kind !== kind)
      throw new UnfitError('PmtMtd', `a file of ${kind}s cannot hold a ${payment.kind}`);
    if (kind === 'debit' && this.first && this.first.mandate?.scheme !== payment.mandate?.scheme)
      throw new UnfitError('LclInstrm/Cd', 'CORE and B2B debits cannot share a file');
    if (!this.hasRoomFor(payment)) throw new UnfitError('NbOfTxs', 'the file is full');
    const transaction = linesOf([ORDER_FORMS[kind].transaction(payment)], '      ');
    const group = this.groupOf(payment);
    group.text += transaction;
    if (group.text.length >= CHUNK_CHARACTERS) {
      group.chunks.push(Buffer.from(group.text));
      group.text = '';
    }
    for (const tally of [group, this.tally]) countIn(tally, payment);
    this.first ??= payment;
  }

  /** The `PmtInfId` under which a payment that was added stands. It may differ from its batch reference. */
  groupIdOf(payment: Payment): string | undefined {
    return this.groups.get(groupKey(payment))?.id;
  }

  *chunks(): Generator<Buffer | string> {
    if (!this.first) throw new RangeError('A SEPA message needs at least one payment.');
    const { kind, messageId, createdAt } = this.order;
    const { version, root, method } = ORDER_FORMS[kind];
    const header = at('GrpHdr', [
      at('MsgId', messageId),
      at('CreDtTm', createdAt.toISOString()),
      ...totalsOf(this.tally),
      textAt('InitgPty/Nm', this.first.owner.name, LONGEST.name),
    ]);
    const xmlns = `urn:iso:std:iso:20022:tech:xsd:${version}`;
    const { head, tail } = xmlFrame(element('Document', { xmlns }, [at(root, [header, RECORDS])]));
    yield head;
    for (const group of this.groups.values()) {
      const nodes = [at('PmtInfId', group.id), at('PmtMtd', method), ...totalsOf(group), ...group.shared];
      yield `    <PmtInf>\n${linesOf(nodes, '      ')}`;
      yield* group.chunks;
      yield `${group.text}    </PmtInf>\n`;
    }
    yield tail;
  }

  private groupOf(payment: Payment): Group {
    const key = groupKey(payment);
    let group = this.groups.get(key);
    if (group) return group;
    const shared = ORDER_FORMS[this.order.kind].group(payment);
    group = { id: this.newGroupId(payment), shared, chunks: [], text: '', count: 0, total: Amount.ZERO };
    this.groups.set(key, group);
    return group;
  }

  /** Banks take a repeated ID for a duplicate, so a reference that several groups share gets their number. */
  private newGroupId({ batchReference }: Payment): string {
    if (batchReference) referenceAt('PmtInfId', batchReference);
    const number = this.groups.size + 1;
    const wanted = batchReference ? [batchReference, `${batchReference}-${number}`] : [];
    const id =
      wanted.find((candidate) => isSepaReference(candidate) && !this.groupIds.has(candidate)) ??
      `${this.order.messageId}-${number}`;
    this.groupIds.add(id);
    return id;
  }
}
