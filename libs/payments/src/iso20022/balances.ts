/** The balances of a camt.052 report or a camt.053 statement. */
import type { Amount } from '../amount.js';
import type { Balance, Details } from '../model.js';
import { SIGNS, signed } from './entries.js';
import type { Values } from './values.js';

export interface StatedBalance {
  /** ISO's code, such as CLBD. */
  readonly type: string;
  readonly balance?: Balance;
  readonly currency: string;
  readonly amountAt: Values;
}

export interface Balances {
  readonly opening?: StatedBalance;
  readonly closing?: StatedBalance;
  /** All further ones, such as the available balance. */
  readonly others: Details;
}

const MOST_OTHERS = 20;

function readBalance(block: Values): StatedBalance {
  const amountAt = block.at('Amt').required();
  const { amount: unsigned, currency } = amountAt.money();
  const amount = signed(unsigned, block.at('CdtDbtInd').required().oneOf(SIGNS));
  const type = block.at('Tp').at('CdOrPrtry/Cd', 'Cd', 'CdOrPrtry/Prtry', 'Prtry').text ?? '';
  return { type, currency, amountAt, balance: amount ? { amount, date: block.at('Dt').date() } : undefined };
}

/**
 * Only booked balances can be checked. The opening one is OPBD, or PRCD, the closing balance of the statement
 * before. A report within the day and the pages of a long statement have an interim one (ITBD) at either end.
 */
export function readBalances(statement: Values): Balances {
  const all = statement.all('Bal').map(readBalance);
  const ofType = (wanted: string): StatedBalance[] => all.filter(({ type }) => type === wanted);
  const interim = ofType('ITBD');
  const closing = ofType('CLBD').at(-1) ?? interim.pop();
  const opening = ofType('OPBD')[0] ?? ofType('PRCD')[0] ?? interim[0];
  const others: Details = {};
  for (const other of all.filter((one) => one !== opening && one !== closing).slice(0, MOST_OTHERS))
    if (other.balance)
      others[`Balance ${other.type} ${other.balance.date ?? ''}`.trim()] =
        `${other.balance.amount.format(other.currency)} ${other.currency}`;
  return { opening, closing, others };
}

/** `booked` is the signed sum of the booked entries, or null if one of them cannot be added. */
export function checkClosing({ opening, closing }: Balances, booked: Amount | null): void {
  if (!opening?.balance || !closing?.balance) return;
  const { amountAt, currency, balance } = closing;
  if (currency !== opening.currency)
    amountAt.error(
      'other-currency',
      `the closing balance is in ${currency}, but the opening balance in ${opening.currency}`,
    );
  else if (booked)
    amountAt.out.checkTotal(
      'the closing balance',
      balance.amount,
      opening.balance.amount.plus(booked),
      amountAt.place,
    );
}
