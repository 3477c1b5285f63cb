// The customer log (Kundenprotokoll, PTK), as one row for each order.
import {
  InputError,
  bufferSource,
  detectEncoding,
  problem,
  readLines,
  type Charset,
  type Line,
  type Problem,
  type Source,
} from 'ibanwerk/files';
import { readWhole } from './fields.js';
import { ENTRY_START, readEntry, type Action, type Entry } from './log-entries.js';
import { OUTCOMES, type LogMessage, type OrderOutcome } from './log-messages.js';
import { requireKind } from './recognise.js';

export interface LoggedOrder {
  /** Of the order's first entry. */
  readonly line: number;
  /** Of its last entry, as the bank wrote it: `dd.mm.yy hh:mm:ss`. */
  readonly time: string;
  readonly host: string;
  readonly orderType: string | null;
  readonly orderNumber: string | null;
  readonly users: readonly string[];
  readonly fileName: string | null;
  readonly outcome: OrderOutcome;
  /** The messages that gave the outcome. */
  readonly reason: string;
  readonly messages: readonly LogMessage[];
  /** The lines in which the bank shows the file, such as its totals. */
  readonly display: readonly string[];
}

/** Free text of the bank (ZUSATZINFORMATION). */
export interface LogNotice {
  readonly line: number;
  readonly time: string;
  readonly text: string;
}

export interface CustomerLog {
  readonly orders: readonly LoggedOrder[];
  readonly notices: readonly LogNotice[];
  /** An error for each order that failed or whose outcome is unknown, and a warning for each that waits. */
  readonly problems: readonly Problem[];
}

const MAX_LOG_BYTES = 16 * 1024 * 1024;
const MAX_LOG_LINES = 400_000;
const MAX_ENTRY_LINES = 10_000;

export async function readCustomerLog(file: Source): Promise<CustomerLog> {
  await requireKind(file, 'customer-log');
  const source = bufferSource(file.name, await readWhole(file, MAX_LOG_BYTES, 'a customer log'));
  const problems: Problem[] = [];
  const notices: LogNotice[] = [];
  const entries: Entry[] = [];
  for await (const [first, ...rest] of blocksOf(source, await charsetOf(source, problems))) {
    const [, time, heading = ''] = ENTRY_START.exec(first.text) ?? [];
    const { number: line } = first;
    if (time === undefined) {
      const message = 'the text before the first time stamp belongs to no entry, and was not read';
      problems.push(problem('warning', 'no-entry', message, { line }));
    } else if (heading.trim() === 'ZUSATZINFORMATION') {
      notices.push({
        line,
        time,
        text: rest
          .map(({ text }) => text)
          .join('\n')
          .trim(),
      });
    } else {
      const entry = readEntry(line, time, heading.trim(), rest);
      entries.push(entry);
      const message = 'the entry names no order that can be read, so it has a row of its own';
      if (entry.orderType === null)
        problems.push(problem('warning', 'no-order', message, { line, field: 'Auftrag' }));
    }
  }
  const orders = byOrder(entries).map(orderOf);
  return { orders, notices, problems: [...problems, ...orders.flatMap(problemsOf)] };
}

/** Logs of the DOS era are common. Only umlauts depend on the choice. */
async function charsetOf(source: Source, problems: Problem[]): Promise<Charset> {
  try {
    return (await detectEncoding(source)).charset;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = 'the file is neither UTF-8 nor Windows-1252, and was read in the DOS code page 850';
    problems.push(problem('warning', 'encoding', message, { line: error.problem.line }));
    return 'cp850';
  }
}

/** The lines from one time stamp to the next. */
async function* blocksOf(source: Source, charset: Charset): AsyncGenerator<[Line, ...Line[]]> {
  let block: [Line, ...Line[]] | undefined;
  for await (const lines of readLines(source, charset)) {
    for (const line of lines) {
      if (line.number > MAX_LOG_LINES || block?.length === MAX_ENTRY_LINES) {
        const cause = `a customer log may have ${MAX_LOG_LINES} lines, and an entry ${MAX_ENTRY_LINES}`;
        throw new InputError(source.name, 'limit', cause, { line: line.number });
      }
      if (block && !ENTRY_START.test(line.text)) block.push(line);
      else if (line.text.trim() !== '') {
        if (block) yield block;
        block = [line];
      }
    }
  }
  if (block) yield block;
}

type Entries = [Entry, ...Entry[]];

/**
 * Joins entries by host, order type and order number; an entry without a number stands alone. Numbers recur: a file that
 * is sent again begins a new order, and so does a transfer or a check after the verdict on the signatures.
 */
function byOrder(entries: readonly Entry[]): Entries[] {
  const orders: Entries[] = [];
  const latest = new Map<string, { entries: Entries; endedBy: Set<Action> }>();
  for (const entry of entries) {
    const { host, orderType, orderNumber, action } = entry;
    const key = `${host} ${orderType} ${orderNumber}`;
    let order = orderNumber === null ? undefined : latest.get(key);
    if (order && !order.endedBy.has(action)) {
      order.entries.push(entry);
    } else {
      order = { entries: [entry], endedBy: new Set(['download']) };
      orders.push(order.entries);
      latest.set(key, order);
    }
    if (action === 'upload') order.endedBy.add('upload');
    if (action === 'check' && outcomeOf(entry.messages) !== 'waiting')
      order.endedBy.add('upload').add('signature').add('check');
  }
  return orders;
}

function outcomeOf(messages: readonly LogMessage[]): OrderOutcome {
  return OUTCOMES.find((outcome) => messages.some((message) => message.outcome === outcome)) ?? 'unknown';
}

function orderOf(entries: Entries): LoggedOrder {
  const [{ line, time, host, orderType, orderNumber }] = entries;
  const messages = entries.flatMap((entry) => entry.messages);
  const outcome = outcomeOf(messages);
  const reasons = messages.filter((message) => message.outcome === outcome).map(({ text }) => text);
  return {
    ...{ line, time: entries.at(-1)?.time ?? time, host, orderType, orderNumber },
    users: [...new Set(entries.flatMap(({ users }) => users))],
    fileName: entries.findLast(({ fileName }) => fileName)?.fileName ?? null,
    outcome,
    reason: [...new Set(reasons)].join('; '),
    messages,
    display: entries.flatMap(({ display }) => display),
  };
}

const CONCERNS: Partial<Record<OrderOutcome, readonly ['error' | 'warning', string]>> = {
  failed: ['error', 'has failed'],
  unknown: ['error', 'has an unknown outcome'],
  waiting: ['warning', 'still waits'],
};

function problemsOf({ line, orderType, orderNumber, outcome, reason }: LoggedOrder): Problem[] {
  const concern = CONCERNS[outcome];
  const order = ['the order', orderType, orderNumber].filter(Boolean).join(' ');
  return concern
    ? [problem(concern[0], `order-${outcome}`, `${order} ${concern[1]}: ${reason}`, { line })]
    : [];
}
