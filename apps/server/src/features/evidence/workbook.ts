import type { WorkbookWriter } from 'ibanwerk/files';
import type { Tx } from '../../platform/database/sql.js';
import { Excerpt, type Records } from './contents.js';
import {
  readDeliveries,
  readReleases,
  type DeliveryRecord,
  type ReleaseRecord,
} from './deliveries.queries.js';
import type { Period } from './period.js';
import { readCounts, readImports, readReports } from './reconciliation.queries.js';
import { reconcile, reconcileEach, withListedRows } from './reconciliation.rules.js';
import * as sheets from './sheets.js';
import { readManualSteps, type StepRecord } from './steps.queries.js';

const { writeSheet } = sheets;

/** The ids that the PDF names of a step on many reports. */
const MAX_NAMED_IDS = 8;

/** One action on many reports has a row for each in the workbook, and one in all in the PDF. */
function asOneStep(last: StepRecord, next: StepRecord): StepRecord | undefined {
  const keyOf = ({ at, actor, reporterId, step, reason, erased, changes }: StepRecord): string =>
    JSON.stringify([at, actor, reporterId, step, reason, erased, changes?.map(({ field }) => field)]);
  if (keyOf(last) !== keyOf(next)) return undefined;
  const subjectIds = [...last.subjectIds, ...next.subjectIds].slice(0, MAX_NAMED_IDS);
  return { ...last, subjectIds, count: last.count + next.count, madeId: null, findingKind: null };
}

/** Writes the sheets that come from the database, and gives what the PDF says of them. `tx` must hold a snapshot. */
export async function writeRecords(tx: Tx, period: Period, workbook: WorkbookWriter): Promise<Records> {
  const counts = await readCounts(tx, period);
  const [all, byReporter] = [reconcile(counts), reconcileEach(counts)];
  const each = [...byReporter].map(([id, figures]) => sheets.figureRows(id, figures));
  await writeSheet(
    workbook,
    sheets.RECONCILIATION,
    each.length === 1 ? each : [sheets.figureRows('(alle)', all), ...each],
  );

  let listed = 0;
  await writeSheet(workbook, sheets.REPORTS, readReports(tx, period), () => listed++);
  await writeSheet(workbook, sheets.IMPORTS, readImports(tx, period));

  const steps = new Excerpt(asOneStep);
  await writeSheet(workbook, sheets.STEPS, readManualSteps(tx, period), (step) =>
    steps.add({ ...step, subjectIds: step.subjectIds.slice(0, MAX_NAMED_IDS) }),
  );
  const releases = new Excerpt<ReleaseRecord>();
  await writeSheet(workbook, sheets.RELEASES, readReleases(tx, period), (release) => releases.add(release));
  const deliveries = new Excerpt<DeliveryRecord>();
  await writeSheet(workbook, sheets.DELIVERIES, readDeliveries(tx, period), (delivery) =>
    deliveries.add(delivery),
  );
  await writeSheet(workbook, sheets.FILES, filesOf(readDeliveries(tx, period)));

  return { all: withListedRows(all, listed), byReporter, steps, releases, deliveries };
}

async function* filesOf(batches: AsyncIterable<DeliveryRecord[]>): AsyncGenerator<sheets.FileRow[]> {
  for await (const batch of batches)
    yield batch.flatMap(({ id, files }) => files.map((file) => ({ ...file, deliveryId: id })));
}
