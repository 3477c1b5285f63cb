import { maskIban } from 'ibanwerk/accounts';
import type { LoggedOrder } from 'ibanwerk/dfue';
import type { Problem, Source } from 'ibanwerk/files';
import { MIGRATION_SOURCES, accountLabel, type Account, type Balance, type Tally } from 'ibanwerk/payments';
import type { PaymentEntry, PaymentFileDetail } from '../../contract/index.js';
import { maskNumber, maskWithin } from '../../platform/masks.js';
import { LETTER_HASH } from '../../standalone/inspect-dfue.js';
import { inspectFile, type Entry, type InspectOptions } from '../../standalone/inspect-file.js';

/** What the UI shows of an inspected file, masked. */
export type FileReport = Omit<
  PaymentFileDetail,
  'id' | 'fileName' | 'uploadedAt' | 'uploadedBy' | 'mandates' | 'migrations'
>;

const MAX_ENTRIES = 500;

const isGerman = ({ iban, country }: Account): boolean => country === 'DE' || (iban ?? '').startsWith('DE');

function masked(account: Account): string {
  const { iban, number } = account;
  return accountLabel({ ...account, iban: iban && maskIban(iban), number: number && maskNumber(number) });
}

export const maskProblem = (problem: Problem): Problem => ({
  ...problem,
  message: maskWithin(problem.message),
});

const byCurrency = (currencies: Record<string, Tally>): FileReport['currencies'] =>
  Object.entries(currencies).map(([currency, { count, total }]) => ({
    currency,
    count,
    total: total.toString(),
  }));

const balanceOf = (balance: Balance | undefined, currency = ''): FileReport['batches'][number]['opening'] =>
  balance && { amount: balance.amount.toString(), currency };

function entryOf(entry: Entry): PaymentEntry {
  const { line, flawed = false } = entry;
  const party = entry.type === 'account' ? entry.party : entry.counterparty;
  const who = { line, flawed, name: party.name, account: masked(party.account) };
  if (entry.type === 'account')
    return { ...who, kind: 'account', amount: null, currency: '', date: null, purpose: '' };
  const { kind, amount, currency, date = null, purpose } = entry;
  const status = [entry.status?.code, entry.status?.reason].filter(Boolean).join(' ') || undefined;
  return {
    ...who,
    kind,
    amount: amount && amount.toString(),
    currency,
    date,
    purpose: maskWithin(purpose),
    status,
  };
}

/** The orders of a customer log, without the bank's display of each file, which has account numbers. */
function orderFacts(orders: readonly LoggedOrder[]): [string, string][] {
  const facts = orders
    .slice(0, MAX_ENTRIES)
    .map(({ line, time, orderType, orderNumber, outcome, reason }): [string, string] => [
      `Order in line ${line}`,
      `${[time, orderType, orderNumber].filter(Boolean).join(' ')}, ${outcome}: ${reason}`,
    ]);
  return orders.length > facts.length
    ? [...facts, ['Further orders', String(orders.length - facts.length)]]
    : facts;
}

export async function reportOn(
  file: Source,
  options: Pick<InspectOptions, 'limits' | 'converter'>,
): Promise<FileReport> {
  const seen = { entries: [] as PaymentEntry[], omittedEntries: 0, hasDebits: false };
  const fit = new Set<FileReport['actions'][number]>();
  const look = (entry: Entry): void => {
    if (seen.entries.length < MAX_ENTRIES) seen.entries.push(structuredClone(entryOf(entry)));
    else seen.omittedEntries++;
    const parties = entry.type === 'account' ? [entry.party] : [entry.owner, entry.counterparty];
    if (parties.some(({ account }) => isGerman(account))) fit.add('convert');
    if (entry.type === 'account') return;
    seen.hasDebits ||= entry.kind === 'debit';
    entry.parts?.forEach(({ counterparty }) => isGerman(counterparty.account) && fit.add('convert'));
  };
  const inspection = await inspectFile(file, { ...options, onEntries: (entries) => entries.forEach(look) });
  const { orders = [], ...report } = inspection.report;
  if (report.format === 'ibanhin') fit.add('convert');
  if (MIGRATION_SOURCES.includes(report.format)) fit.add('migrate');

  return {
    ...report,
    ...seen,
    total: report.total.toString(),
    facts: [...Object.entries(report.facts), ...orderFacts(orders)].map(([name, text]) => ({
      name,
      text: name === LETTER_HASH ? text : maskWithin(text),
    })),
    currencies: byCurrency(report.currencies),
    batches: report.batches.map(
      ({ line, kind, owner, count, total, currencies, opening, closing, details }) => ({
        line,
        kind,
        count,
        total: total.toString(),
        name: owner?.name ?? '',
        account: owner ? masked(owner.account) : '',
        currencies: byCurrency(currencies),
        opening: balanceOf(opening, owner?.account.currency),
        closing: balanceOf(closing, owner?.account.currency),
        file: details.File && maskWithin(details.File),
      }),
    ),
    problems: report.problems.map(maskProblem),
    actions: [...fit],
  };
}
