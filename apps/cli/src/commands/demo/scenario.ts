import { dayInBerlin } from 'ibanwerk/files';
import { basename } from 'node:path';
import {
  DAY_MS,
  DeliveryReview,
  EditionIntake,
  PaymentFiles,
  ReportLookup,
  ReportReview,
  type BulkResult,
  type ReportLine,
} from '../../../../server/src/index.js';
import { example, type DemoContext } from './demo-context.js';
import { BANK, CUSTOMER, FAMILIENKASSE } from './settings.js';

/** One step of the demo. It gives the line that is printed for it. */
type Step = (demo: DemoContext) => Promise<string>;

export const FIRST_DAY = 6;

const QUARTER_MS = 91 * DAY_MS;

const count = (number: number, one: string, many: string = `${one}s`): string =>
  `${number} ${number === 1 ? one : many}`;

const inState = (reports: readonly ReportLine[], wanted: ReportLine['state']): number =>
  reports.filter(({ state }) => state === wanted).length;

const importDirectory: Step = async ({ service, clock }) => {
  const validFrom = dayInBerlin(clock.now());
  const validUntil = dayInBerlin(new Date(clock.now().getTime() + QUARTER_MS));
  await service.get(EditionIntake).import('admin', example('blz-sample.txt'), { validFrom, validUntil });
  return 'blz-sample.txt: imported as the bank directory';
};

const convert =
  (path: string): Step =>
  async (demo) => {
    const before = await convertedRecords(demo);
    await demo.drop('conversions', CUSTOMER, path);
    await demo.run('convert');
    const records = (await convertedRecords(demo)) - before;
    return `${basename(path)}: ${count(records, 'account')} answered in an IBANRUECK file`;
  };

const inspect: Step = async ({ service }) => {
  await service.get(PaymentFiles).inspect('operator', example('payments/transfers.dta'));
  return 'transfers.dta: inspected as a payment file';
};

const importReports =
  (reporter: string, path: string): Step =>
  async (demo) => {
    await demo.drop('reports', reporter, path);
    await demo.run('import-reports');
    const all = await demo.reports();
    const imported = all.filter(({ importId }) => importId === all[0]?.importId);
    const [ready, invalid] = [inState(imported, 'ready'), inState(imported, 'invalid')];
    return `${basename(path)}: ${count(ready, 'report')} ready${invalid > 0 ? `, ${invalid} invalid` : ''}`;
  };

const build: Step = async (demo) => {
  await demo.run('send-reports');
  return `${count((await waiting(demo)).length, 'delivery', 'deliveries')} built, left for you to release`;
};

const deliver: Step = async (demo) => {
  await demo.run('send-reports');
  const ids = await waiting(demo);
  for (const id of ids) {
    const outcome = await demo.service.get(DeliveryReview).release('admin', id);
    if (!outcome.ok) throw new Error(outcome.message);
  }
  await demo.run('send-reports');
  await demo.run('fetch-answers');
  const sent = (await demo.reports()).filter(
    ({ deliveryId }) => deliveryId !== null && ids.includes(deliveryId),
  );
  return `signed, released, sent over SFTP: ${inState(sent, 'accepted')} accepted, ${inState(sent, 'rejected')} rejected`;
};

const correct: Step = async (demo) => {
  const corrections = [{ id: await reportOf(demo, 'erfunden-163'), fields: { birthDate: '20.09.1951' } }];
  expectDone(
    await demo.service.get(ReportReview).correct('reviewer', corrections, 'Geburtsdatum laut Ausweis'),
  );
  return 'a reviewer corrects the date of birth in a rejected report';
};

const cancel: Step = async (demo) => {
  const selection = { ids: [await reportOf(demo, 'erfunden-121')] };
  expectDone(await demo.service.get(ReportReview).cancel('reviewer', selection, 'Versehentlich gemeldet'));
  return 'a reviewer cancels an accepted report by a Storno';
};

/** demo/register.csv is what the sandbox knows of these people. Where a report differs, it is rejected. */
export const SCENARIO: readonly (readonly [daysAgo: number, ...Step[]])[] = [
  [
    FIRST_DAY,
    importDirectory,
    convert('IBANHIN.txt'),
    importReports(BANK, 'demo/existing-customers.csv'),
    deliver,
  ],
  [4, importReports(FAMILIENKASSE, 'demo/child-benefit.csv'), deliver],
  [3, inspect, importReports(BANK, 'demo/new-customers.csv'), deliver],
  [1, correct, cancel, importReports(BANK, 'demo/changed-accounts.csv'), deliver],
  [
    0,
    convert('IBANHIN.csv'),
    importReports(BANK, 'reports-with-faults.csv'),
    deliver,
    importReports(BANK, 'demo/late-additions.csv'),
    build,
  ],
];

async function convertedRecords(demo: DemoContext): Promise<number> {
  return Object.values(await demo.recordsByCode()).reduce((sum, records) => sum + records, 0);
}

/** The ids of the deliveries that are built and not sent. */
async function waiting(demo: DemoContext): Promise<string[]> {
  const batched = (await demo.reports()).filter(({ state }) => state === 'batched');
  return [...new Set(batched.flatMap(({ deliveryId }) => deliveryId ?? []))].reverse();
}

async function reportOf({ service }: DemoContext, reference: string): Promise<string> {
  const [report] = await service.get(ReportLookup).list({ reference }, 1);
  if (!report) throw new Error(`The examples have no report ${reference}.`);
  return report.id;
}

function expectDone({ refused: [refusal] }: BulkResult): void {
  if (refusal) throw new Error(refusal.message);
}
