import type { Problem, XmlElement } from 'ibanwerk/files';
import { Collector } from '../collector.js';
import type { Payment } from '../model.js';
import { Values } from './values.js';

/** A sound block has far fewer elements that could be wrong. It bounds the time and memory that one block takes. */
const MOST_ERRORS = 50;

const isWithin = (inner: string | null, outer: string | null): boolean => !!inner?.startsWith(`${outer}/`);

/** Several checks may find one fault: in the same element, or with the same code further down its path. */
const isSameFault = (one: Problem, other: Problem): boolean =>
  one.field === other.field ||
  (one.code === other.code &&
    one.field?.includes('/') === true &&
    other.field?.includes('/') === true &&
    (isWithin(one.field, other.field) || isWithin(other.field, one.field)));

/** Hands on the problems of one header, group or transaction, and each fault only once. */
export class BlockCollector extends Collector {
  private readonly errors: Problem[] = [];
  private failed = false;

  /** `restate` gives a problem the code and severity that a profile has for it. */
  constructor(
    private readonly whole: Collector,
    private readonly restate?: (found: Problem) => Problem,
  ) {
    super(whole.converter);
  }

  get hasError(): boolean {
    return this.failed;
  }

  override fact(label: string, value: string): void {
    this.whole.fact(label, value);
  }

  override report(found: Problem): void {
    if (found.severity === 'error') {
      if (this.errors.length === MOST_ERRORS || this.errors.some((error) => isSameFault(error, found)))
        return;
      this.errors.push(found);
    }
    const stated = this.restate?.(found) ?? found;
    this.failed ||= stated.severity === 'error';
    this.whole.report(stated);
  }
}

/**
 * Reads one payment and hands on its problems. All of a file may stand in one line, so the payment is marked as
 * flawed by its own errors and not by their line.
 */
export function readChecked(
  out: Collector,
  element: XmlElement,
  read: (block: Values) => Payment,
  restate?: (found: Problem) => Problem,
): Payment {
  const own = new BlockCollector(out, restate);
  const payment = read(new Values(own, element));
  if (own.hasError) payment.flawed = true;
  return payment;
}

export function addChecked(out: Collector, payment: Payment): void {
  const { flawed } = payment;
  out.add(payment);
  payment.flawed = flawed;
}
