import { formatProblem, type Problem } from 'ibanwerk/files';
import { accountLabel, type Amount, type Balance, type Party, type Status } from 'ibanwerk/payments';
import type { Entry, Report } from '../../../../server/src/standalone/inspect-file.js';
import { columns } from '../../terminal/columns.js';

type Fact = readonly [label: string, value: string | number | undefined];

/** Widths are fixed, since rows are printed as they are read. A longer value pushes the rest on, and is not cut. */
function row(
  line: string,
  kind: string,
  amount: string,
  account: string,
  name: string,
  text: string,
): string {
  const cells = [
    line.padStart(7),
    kind.padEnd(8),
    amount.padStart(16),
    account.padEnd(22),
    name.padEnd(27),
    text,
  ];
  return cells
    .join('  ')
    .replace(/[\t\n]/g, ' ')
    .trimEnd();
}

export const ENTRY_HEADING = row('Line', 'Kind', 'Amount', 'Account', 'Name', 'Purpose');

const words = (...parts: (string | undefined | false)[]): string => parts.filter(Boolean).join(' ');
const statusText = (status?: Status): string =>
  status
    ? `[${words(status.code, status.reason, status.meaning && `(${status.meaning})`, status.text)}]`
    : '';
const moneyText = (amount: Amount, currency: string = ''): string => words(amount.format(currency), currency);
/** Amounts in different currencies are never added. */
const totalsText = (currencies: Report['currencies']): string =>
  Object.entries(currencies)
    .map(([currency, { total }]) => moneyText(total, currency))
    .join(', ');
const balanceText = (balance: Balance | undefined, currency: string = ''): string =>
  words(balance && moneyText(balance.amount, currency), balance?.date && `on ${balance.date}`);
const partyText = (party?: Party): string => words(party?.name, party && accountLabel(party.account));

export function formatEntry(entry: Entry): string {
  const line = `${entry.flawed ? '!' : ''}${entry.line}`;
  if (entry.type === 'account') {
    const { party, balance } = entry;
    const amount = balance ? moneyText(balance.amount, party.account.currency) : '';
    return row(line, 'account', amount, accountLabel(party.account), party.name, '');
  }
  const { kind, amount, currency, counterparty, purpose, status, id, reference } = entry;
  const money = amount ? moneyText(amount, currency) : '';
  const text = words(purpose || (reference ?? id), statusText(status));
  return row(line, kind, money, accountLabel(counterparty.account), counterparty.name, text);
}

function table(facts: readonly Fact[], indent: string = ''): string[] {
  const given = facts.filter(([, value]) => value !== undefined && value !== '');
  const width = Math.max(...given.map(([label]) => label.length)) + 2;
  return given.map(
    ([label, value]) => `${indent}${`${label}:`.padEnd(width)}${String(value).replace(/\n/g, ' ')}`,
  );
}

function batchLines(batch: Report['batches'][number]): string[] {
  const facts: Fact[] = [
    ['Owner', partyText(batch.owner)],
    ['Reference', batch.reference],
    ['Created on', batch.createdOn],
    ['Execution date', batch.executionDate],
    ['Opening balance', balanceText(batch.opening, batch.owner?.account.currency)],
    ['Closing balance', balanceText(batch.closing, batch.owner?.account.currency)],
    ['Status', statusText(batch.status)],
    ...Object.entries(batch.details),
    ['Count', batch.count],
    ['Total', totalsText(batch.currencies)],
  ];
  return ['', `From line ${batch.line}: ${batch.kind}`, ...table(facts, '  ')];
}

function orderLines(orders: Report['orders'] = []): string[] {
  const rows = orders.map(({ line, time, orderType, orderNumber, users, outcome, reason }) => [
    ...[line, time, words(orderType ?? '', orderNumber ?? ''), users.join(', '), outcome, reason],
  ]);
  const heading = ['Line', 'Time', 'Order', 'Users', 'Outcome', "The bank's words"];
  return rows.length > 0 ? [columns([heading, ...rows]), ''] : [];
}

export function formatReport(file: string, report: Report): string {
  const unlisted = report.batchCount - report.batches.length;
  return [
    ...orderLines(report.orders),
    ...table([
      ['File', file],
      ['Format', report.title],
      ...Object.entries(report.facts),
      ['Count', report.count],
      ['Total', totalsText(report.currencies)],
      ['Errors', report.errors],
      ['Warnings', report.warnings],
    ]),
    ...report.batches.flatMap(batchLines),
    ...(unlisted > 0 ? ['', `... and ${unlisted} more batches`] : []),
  ].join('\n');
}

export function formatFinding(file: string, found: Problem): string {
  return `${found.severity}: ${formatProblem(file, found).replace(/\n/g, ' ')}`;
}
