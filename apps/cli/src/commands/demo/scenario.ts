import { dayInBerlin } from 'ibanwerk/files';
import { basename } from 'node:path';
import {
  DeliveryReview,
  EditionIntake,
  PaymentFiles,
  ReportLookup,
  ReportReview,
  type BulkResult,
} from '../../../../server/src/index.js';
import { example, type DemoContext } from './demo-context.js';
import { BANK, CUSTOMER, FAMILIENKASSE } from './settings.js';

/** Does one thing, and says what came of it. */
type Scene = (stage: DemoContext) => Promise<string>;

export const FIRST_DAY = 6;

const QUARTER_MS = 91 * 86_400_000;

const count = (number: number, one: string, many: string = `${one}s`): string =>
  `${number} ${number === 1 ? one : many}`;

const importDirectory: Scene = async ({ service, clock }) => {
  const validFrom = dayInBerlin(clock.now());
  const validUntil = dayInBerlin(new Date(clock.now().getTime() + QUARTER_MS));
  await service.get(EditionIntake).import('admin', example('blz-sample.txt'), { validFrom, validUntil });
  return 'blz-sample.txt: imported as the bank directory';
};

const convert =
  (path: string): Scene =>
  async (stage) => {
    await stage.drop('conversions', CUSTOMER, path);
    await stage.run('convert');
    const [last] = await stage.query<{ records: number }>('SELECT records FROM conversions ORDER BY id DESC');
    return `${basename(path)}: ${count(last?.records ?? 0, 'account')} answered in an IBANRUECK file`;
  };

const inspect: Scene = async ({ service }) => {
  await service.get(PaymentFiles).inspect('operator', example('payments/transfers.dta'));
  return 'transfers.dta: inspected as a payment file';
};

const importReports =
  (reporter: string, path: string): Scene =>
  async (stage) => {
    await stage.drop('reports', reporter, path);
    await stage.run('import-reports');
    const sql = 'SELECT ready, invalid FROM report_imports ORDER BY id DESC';
    const [{ ready, invalid } = { ready: 0, invalid: 0 }] =
      await stage.query<Record<'ready' | 'invalid', number>>(sql);
    return `${basename(path)}: ${count(ready, 'report')} ready${invalid > 0 ? `, ${invalid} invalid` : ''}`;
  };

const build: Scene = async (stage) => {
  await stage.run('send-reports');
  return `${count((await waiting(stage)).length, 'delivery', 'deliveries')} built, left for you to release`;
};

const deliver: Scene = async (stage) => {
  await stage.run('send-reports');
  const ids = await waiting(stage);
  for (const id of ids) {
    const outcome = await stage.service.get(DeliveryReview).release('admin', id);
    if (!outcome.ok) throw new Error(outcome.message);
  }
  await stage.run('send-reports');
  await stage.run('fetch-answers');
  const sql = 'SELECT state FROM reports WHERE delivery_id = ANY($1)';
  const states = await stage.query<{ state: string }>(sql, [ids]);
  const total = (wanted: string): number => states.filter(({ state }) => state === wanted).length;
  return `signed, released, sent over SFTP: ${total('accepted')} accepted, ${total('rejected')} rejected`;
};

const correct: Scene = async (stage) => {
  const corrections = [{ id: await reportOf(stage, 'erfunden-163'), fields: { birthDate: '20.09.1951' } }];
  expectDone(await stage.service.get(ReportReview).correct('reviewer', corrections));
  return 'a reviewer corrects the date of birth in a rejected report';
};

const cancel: Scene = async (stage) => {
  const selection = { ids: [await reportOf(stage, 'erfunden-121')] };
  expectDone(await stage.service.get(ReportReview).cancel('reviewer', selection, 'Versehentlich gemeldet'));
  return 'a reviewer cancels an accepted report by a Storno';
};

/** demo/register.csv is what the sandbox knows of these people. Where a report differs, it is rejected. */
export const SCENARIO: readonly (readonly [daysAgo: number, ...Scene[]])[] = [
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

async function waiting(stage: DemoContext): Promise<string[]> {
  const deliveries = await stage.query<{ id: string }>("SELECT id FROM deliveries WHERE state = 'built'");
  return deliveries.map(({ id }) => id);
}

async function reportOf({ service }: DemoContext, reference: string): Promise<string> {
  const [report] = await service.get(ReportLookup).list({ reference }, 1);
  if (!report) throw new Error(`The examples have no report ${reference}.`);
  return report.id;
}

function expectDone({ refused: [refusal] }: BulkResult): void {
  if (refusal) throw new Error(refusal.message);
}
