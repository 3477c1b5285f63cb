import { describeEdition, readDirectory, type Converter } from 'ibanwerk/accounts';
import type { LoggedOrder } from 'ibanwerk/dfue';
import { classifyDownload, readFeedback } from 'ibanwerk/elma';
import {
  DEFAULT_LIMITS,
  InputError,
  ProblemList,
  UsageError,
  problem,
  readHead,
  unpack,
  type Limits,
  type Problem,
  type Source,
} from 'ibanwerk/files';
import { checkRecordFile } from 'ibanwerk/ibanhin';
import { summarizeKowaFile } from 'ibanwerk/kowa';
import {
  Amount,
  Summary,
  openPaymentFile,
  recognisePaymentFile,
  refuseUnreadFormat,
  type Batch,
  type Details,
  type ListedAccount,
  type Payment,
  type PaymentFile,
  type Tally,
} from 'ibanwerk/payments';
import { inspectDfueFile } from './inspect-dfue.js';

export type Entry = Payment | ListedAccount;

export interface InspectOptions {
  readonly limits?: Limits;
  /** With it, German accounts are checked against its bank directory. */
  readonly converter?: Converter;
  readonly profile?: string;
  /** F13z's payment file, or the ZSSTAMM file for a service centre's DTAUS. */
  readonly companion?: Source;
  /** Gets the payments and listed accounts as they are read. None is kept. */
  readonly onEntries?: (entries: Entry[]) => void | Promise<void>;
}

/** Plain data once it has been through JSON, where an Amount is a decimal string. */
export interface Report {
  readonly format: string;
  readonly title: string;
  /** Payments, or else accounts, records, reports or banks. */
  readonly count: number;
  /** With several currencies, only a control total. */
  readonly total: Amount;
  /** Empty for a file without amounts. */
  readonly currencies: Record<string, Tally>;
  readonly facts: Details;
  readonly batchCount: number;
  /** The first 200. */
  readonly batches: readonly (Omit<Batch, 'type'> & Tally & Pick<Report, 'currencies'>)[];
  readonly errors: number;
  readonly warnings: number;
  /** The first 1000. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
  /** Only of a customer log. */
  readonly orders?: readonly LoggedOrder[];
}

export interface Inspection {
  readonly report: Report;
  /** Reads a payment file again for every problem it has. For other files these are the report's. */
  allProblems(): AsyncIterable<readonly Problem[]> | Iterable<readonly Problem[]>;
}

/** What the other libs tell of a file that holds no payments. */
interface Overview {
  readonly format: string;
  readonly title: string;
  readonly count: number;
  readonly facts: Record<string, string | number | null | undefined>;
  readonly problems?: readonly Problem[];
  readonly omittedProblems?: number;
  readonly orders?: readonly LoggedOrder[];
}

/** Recognises any file that ibanwerk knows, by content, and checks it. Throws an InputError for another. */
export async function inspectFile(file: Source, options: InspectOptions = {}): Promise<Inspection> {
  const { limits = DEFAULT_LIMITS } = options;
  // First, since the other readers would take these binary files for text.
  const dfue = await inspectDfueFile(await unpack(file, limits));
  const payments = dfue ? null : await recognisePaymentFile(file, limits);
  if (payments) return inspectPayments(payments, options);

  const overview = dfue ?? (await overviewOf(await unpack(file, limits), limits, options.converter));
  if (options.profile !== undefined || options.companion)
    throw new UsageError(
      `${file.name} (${overview.title}) has no profiles, and no file to be checked against.`,
    );
  const report = reportOf(overview);
  return { report, allProblems: () => [report.problems] };
}

async function inspectPayments(file: PaymentFile, options: InspectOptions): Promise<Inspection> {
  const { converter, profile, limits, onEntries } = options;
  const companion = options.companion && (await openPaymentFile(options.companion, limits));
  const read = (): ReturnType<PaymentFile['read']> => file.read({ converter, profile, companion });
  const summary = new Summary();
  const problems = new ProblemList();
  for await (const items of read()) {
    for (const item of items) {
      summary.add(item);
      // A message that quotes the file holds on to the whole chunk it came from; its copy does not.
      if (item.type === 'problem')
        problems.add(problems.omitted > 0 ? item.problem : structuredClone(item.problem));
    }
    await onEntries?.(items.filter((item) => item.type === 'payment' || item.type === 'account'));
  }

  return {
    report: {
      format: file.format.id,
      title: file.format.title,
      count: summary.count,
      total: summary.total,
      currencies: Object.fromEntries(summary.currencies),
      facts: summary.facts,
      batchCount: summary.batchCount,
      batches: summary.batches.map(({ batch, ...tally }) => ({
        ...batch,
        type: undefined,
        ...tally,
        currencies: Object.fromEntries(summary.currenciesOf(batch)),
      })),
      errors: problems.counts.error,
      warnings: problems.counts.warning,
      problems: problems.kept,
      omittedProblems: problems.omitted,
    },
    async *allProblems() {
      if (problems.omitted === 0) {
        yield problems.kept;
        return;
      }
      for await (const items of read())
        yield items.flatMap((item) => (item.type === 'problem' ? item.problem : []));
    },
  };
}

function reportOf({
  format,
  title,
  count,
  facts,
  problems = [],
  omittedProblems = 0,
  orders,
}: Overview): Report {
  const given = Object.entries(facts).filter(([, value]) => value !== null && value !== undefined);
  const countOf = (severity: string): number =>
    problems.filter((found) => found.severity === severity).length;
  return {
    format,
    title,
    count,
    total: Amount.ZERO,
    currencies: {},
    facts: Object.fromEntries(given.map(([label, value]) => [label, String(value)])),
    batchCount: 0,
    batches: [],
    // Of a problem that was not kept, the worst is assumed.
    errors: countOf('error') + omittedProblems,
    warnings: countOf('warning'),
    problems,
    omittedProblems,
    ...(orders && { orders }),
  };
}

async function overviewOf(source: Source, limits: Limits, converter?: Converter): Promise<Overview> {
  const head = await readHead(source, 4096);
  if (head.length === 0) throw new InputError(source.name, 'empty', 'the file is empty');
  // Less the zero bytes, this also finds the root element in UTF-16.
  if (/<(\w+:)?ELMA[\s>]/.test(head.toString('latin1').replaceAll('\0', ''))) return elmaFile(source, limits);
  const overview = (await recordFile(source, limits, converter)) ?? (await directoryFile(source, limits));
  if (overview) return overview;
  await refuseUnreadFormat(source, limits);
  const message =
    'this is not a payment file, IBANHIN, IBANRUECK, ELMA file, DFÜ file or bank directory that ibanwerk knows';
  throw new InputError(source.name, 'unknown-format', message);
}

const labelled = (
  prefix: string,
  counts: Readonly<Partial<Record<string, number>>> = {},
): Overview['facts'] =>
  Object.fromEntries(Object.entries(counts).map(([key, count]) => [`${prefix} ${key}`, count]));

async function recordFile(source: Source, limits: Limits, converter?: Converter): Promise<Overview | null> {
  const summary = await checkRecordFile(source, { limits, converter });
  if (!summary) return null;
  const facts = { Form: summary.form, ...labelled('Code', summary.codes) };
  return { ...summary, title: summary.format.toUpperCase(), facts };
}

async function elmaFile(source: Source, limits: Limits): Promise<Overview> {
  const file = await classifyDownload(source, limits);
  if (file.kind === 'unreadable')
    return { format: 'elma', title: 'ELMA file', count: 0, facts: {}, problems: [file.problem] };
  const { dataType, environment, id, referenceId } = file.header;
  const facts = { Datenart: dataType, Environment: environment, EingangsID: id, BezugsID: referenceId };

  if (file.kind === 'feedback') {
    const { verdict, fields } = await readFeedback(source, undefined, limits);
    const said = fields.map(({ name, text }) => `${name}: ${text}`).join('; ');
    const severity = verdict === 'rejected' ? 'error' : 'warning';
    const problems =
      verdict === 'accepted' ? [] : [problem(severity, verdict, `the verdict is "${verdict}" (${said})`)];
    return {
      format: 'elma-feedback',
      title: 'ELMA feedback',
      count: 0,
      facts: { ...facts, Verdict: verdict },
      problems,
    };
  }

  const kowa = await summarizeKowaFile(source, limits);
  if (!kowa) return { format: 'elma', title: 'ELMA file of another procedure', count: 0, facts };
  const isRequest = kowa.format === 'kowa-request';
  return {
    ...kowa,
    format: isRequest ? 'elma-request' : 'elma-answer',
    title: isRequest ? 'ELMA file, IBAN reports to the BZSt' : "ELMA file, the BZSt's answer to IBAN reports",
    facts: {
      ...facts,
      Melder: kowa.melder,
      ...labelled('Kind', kowa.kinds),
      ...labelled('Code', kowa.codes),
    },
  };
}

async function directoryFile(source: Source, limits: Limits): Promise<Overview | null> {
  const kind = { format: 'bank-directory', title: "The Bundesbank's bank directory" };
  try {
    const directory = await readDirectory(source, limits);
    const { banks } = directory;
    const facts = {
      Edition: describeEdition(directory).en,
      Deleted: banks.filter((bank) => bank.deleted).length,
      'Deletion announced': banks.filter((bank) => bank.deletionAnnounced).length,
    };
    return { ...kind, count: banks.length, facts };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.problem.code === 'bad-gzip') throw error;
    // The reader speaks of "the directory" once it has met a sound record.
    return error.problem.message.startsWith('the directory ')
      ? { ...kind, count: 0, facts: {}, problems: [error.problem] }
      : null;
  }
}
