/** pain.001 and pain.008: a header, and groups of transactions. */
import type { XmlElement } from 'ibanwerk/files';
import { Amount } from '../amount.js';
import type { Collector } from '../collector.js';
import type { IsoDate, Payment } from '../model.js';
import { countIn, type Tally } from '../summary.js';
import { BlockCollector, addChecked, readChecked } from './block-collector.js';
import { BundesbankRules } from './bundesbank.js';
import { FRENCH_RULES } from './france.js';
import { isoFormat, oncePerGroup, readGroupHeader, type Handlers } from './message.js';
import {
  KINDS,
  isCurrent,
  isSepa,
  readGroup,
  readTransaction,
  type GroupData,
  type Kind,
} from './order-parts.js';
import type { Rules } from './rules.js';
import { orderShapes, type OrderShapes } from './sepa-shapes.js';
import { StructureCheck, sequence } from './structure.js';
import { CREDITOR_ID, Values, readCreditorId } from './values.js';

interface Group extends GroupData, Tally {
  readonly block: Values;
  /** The service level may stand in the transactions alone, so the first of them that is SEPA sets this too. */
  sepa: boolean;
  /** The offset of its first transaction. */
  transactionsFrom: number;
}

interface Message extends Tally {
  header?: Values;
  createdOn?: IsoDate;
  /** True once a group is SEPA. */
  sepa: boolean;
}

const newMessage = (): Message => ({ count: 0, total: Amount.ZERO, sepa: false });

/** The header, groups and transactions are taken out of their parents as they are read, so these have no children. */
const NOTHING_ELSE = sequence({});

class OrderReader {
  private message = newMessage();
  private lastDocument: XmlElement | null | undefined;
  private readonly shapes: Record<'current' | 'other', OrderShapes>;

  private readonly groupOf = oncePerGroup((element): Group => {
    const block = this.blockOf(element);
    const data = readGroup(block, this.kind, this.message.createdOn);
    const group = { ...data, block, sepa: false, transactionsFrom: Infinity, count: 0, total: Amount.ZERO };
    if (isSepa(this.kind, block)) this.takeAsSepa(group);
    this.rules?.group(block, group.batch);
    this.out.add(group.batch);
    return group;
  });

  constructor(
    private readonly kind: Kind,
    private readonly out: Collector,
    private readonly rules?: Rules,
  ) {
    this.shapes = { current: orderShapes(kind, true), other: orderShapes(kind, false) };
  }

  handlers(): Handlers {
    const { roots, transaction } = KINDS[this.kind];
    return {
      GrpHdr: (element) => this.header(element),
      [transaction]: (element) => this.transaction(element),
      PmtInf: (element) => this.closeGroup(element),
      ...Object.fromEntries(roots.map((root) => [root, (element: XmlElement) => this.closeMessage(element)])),
      Document: (element) => this.closeDocument(element),
    };
  }

  private header(element: XmlElement): void {
    const header = this.blockOf(element);
    if (this.message.header || this.message.count > 0 || !this.standsInRoot(element))
      header.error('element-order', 'a message has one header, at its start');
    this.message.header = header;
    this.message.createdOn = readGroupHeader(header, KINDS[this.kind].id);
    this.rules?.header(header);
  }

  private transaction(element: XmlElement): void {
    const group = this.groupOf(element.parent);
    group.transactionsFrom = Math.min(group.transactionsFrom, element.offset);
    const read = (block: Values): Payment => {
      const sepa = isSepa(this.kind, group.block, block);
      if (sepa) this.takeAsSepa(group);
      if (element.parent?.name !== 'PmtInf')
        block.error('unknown-element', 'a transaction must be in a PmtInf');
      this.rules?.transaction(block, group.block);
      const payment = readTransaction(block, this.kind, group, sepa);
      if (sepa) this.checkShape(block, 'transaction');
      return payment;
    };
    const payment = readChecked(this.out, element, read, this.rules?.restate);
    for (const tally of [group, this.message]) countIn(tally, payment);
    addChecked(this.out, payment);
  }

  private closeGroup(element: XmlElement): void {
    const { block, count, total, sepa, transactionsFrom } = this.groupOf(element);
    if (!this.standsInRoot(element))
      block.error('unknown-element', "a group must be in the message's root element");
    if (count === 0) block.at(KINDS[this.kind].transaction).required();
    block.at('NbOfTxs').checkTotal("the number of the group's payments", count);
    this.checkSum(block, "the sum of the group's amounts", total);
    if (!sepa) return;
    for (const late of element.children.filter(({ offset }) => offset > transactionsFrom))
      new Values(block.out, late).error('element-order', 'the element must come before the transactions');
    this.checkShape(block, 'group');
  }

  private closeMessage(element: XmlElement): void {
    const { header, count, total, sepa } = this.message;
    const whole = this.blockOf(element);
    if (!header) whole.at('GrpHdr').required();
    if (count === 0) whole.error('missing', 'the message holds no payment');
    if (header) {
      header.at('NbOfTxs').required().checkTotal('the number of payments', count);
      this.checkSum(header, 'the sum of the amounts', total);
      this.rules?.end?.(header, count);
      if (sepa) this.checkShape(header, 'header');
    }
    if (element.parent?.name !== 'Document' && isCurrent(whole))
      whole.error('unknown-element', 'a message must be in an element Document');
    else if (element.parent === this.lastDocument && isCurrent(whole))
      whole.error('too-many', 'a Document holds one message');
    if (sepa)
      new StructureCheck(whole.out, isCurrent(whole) || isCurrent(whole.parent)).check(element, NOTHING_ELSE);
    this.lastDocument = element.parent;
    this.message = newMessage();
  }

  private closeDocument(element: XmlElement): void {
    const document = this.blockOf(element);
    // Supplementary data may hold a Document of another namespace.
    if (!isCurrent(document)) return;
    if (element !== this.lastDocument) document.error('missing', 'the Document holds no message');
    new StructureCheck(document.out, true).check(element, NOTHING_ELSE);
  }

  private takeAsSepa(group: Group): void {
    if (!group.sepa) readCreditorId(group.block.at(CREDITOR_ID), 'error');
    group.sepa = this.message.sepa = true;
  }

  private checkShape(block: Values, part: keyof OrderShapes): void {
    const current = isCurrent(block) || isCurrent(block.parent);
    if (block.element)
      new StructureCheck(block.out, current).check(
        block.element,
        this.shapes[current ? 'current' : 'other'][part],
      );
  }

  private checkSum(block: Values, what: string, total: Amount): void {
    const sum = block.at('CtrlSum');
    if (!this.rules?.ignoresSum?.(sum.text ?? '')) sum.checkTotal(what, total);
  }

  private standsInRoot({ parent }: XmlElement): boolean {
    return KINDS[this.kind].roots.some((root) => root === parent?.name);
  }

  private blockOf(element: XmlElement | undefined): Values {
    return new Values(new BlockCollector(this.out, this.rules?.restate), element);
  }
}

export const PAIN_001 = isoFormat({
  id: KINDS.transfer.id,
  roots: KINDS.transfer.roots,
  title: 'ISO 20022 pain.001, credit transfers',
  handlers: (out) => new OrderReader('transfer', out).handlers(),
});

const PROFILES: Readonly<Record<string, () => Rules>> = {
  bundesbank: () => new BundesbankRules(),
  france: () => FRENCH_RULES,
};

export const PAIN_008 = isoFormat({
  id: KINDS.debit.id,
  roots: KINDS.debit.roots,
  title: 'ISO 20022 pain.008, direct debits',
  profiles: {
    bundesbank: "pain.008: the Bundesbank's checks of its customers' debits",
    france: 'pain.008: the rules of French banks',
  },
  handlers: (out, profile = '') => new OrderReader('debit', out, PROFILES[profile]?.()).handlers(),
});
