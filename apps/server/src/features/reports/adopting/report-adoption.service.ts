import { Inject, Injectable } from '@nestjs/common';
import { problem, type Problem, type Source } from 'ibanwerk/files';
import { openReports, readSentRequest, readSentTable, type SentBatch } from 'ibanwerk/kowa';
import { Clock } from '../../../platform/clock.js';
import type { Tx } from '../../../platform/database/sql.js';
import { FileStore } from '../../../platform/file-store/file-store.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ReportChecks } from '../import/checks.service.js';
import { restoreManualSteps } from '../steps/manual-steps.repository.js';
import { adoptedRow, stageAdopted, type AdoptedRow } from './adopted-rows.js';
import {
  claimAnswered,
  countAdopted,
  dropContradictions,
  insertAdopted,
  moveIntoDelivery,
  recordAdoptedCodes,
  replaceAsNoted,
  type Moved,
} from './adopted.repository.js';
import type { Decisions } from './decisions.js';

export interface FileToAdopt {
  readonly actor: string;
  readonly reporterId: string;
  readonly source: Source;
  /** Is told why a row was left out. */
  onProblem(found: Problem): void;
}

export interface AdoptedReports {
  readonly added: number;
  readonly known: number;
  readonly importIds: readonly string[];
}

/** Stores reports that have gone out already, under their own MeldUUIDs. The caller holds `lockReporter`. */
@Injectable()
export class ReportAdoption {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly checks: ReportChecks,
    private readonly store: FileStore,
    private readonly clock: Clock,
  ) {}

  /** The request's reports become `sent`, in this delivery. With `hasCodes`, a table has answered some already. */
  async adoptRequest(
    tx: Tx,
    file: FileToAdopt,
    delivery: { readonly id: string; readonly builtAt: Date },
    decisions?: Decisions,
  ): Promise<AdoptedReports & { moved: Moved[]; hasCodes: boolean }> {
    const { actor, reporterId, source } = file;
    const now = this.clock.now();
    const context = {
      ...(await this.checks.contextFor(reporterId)),
      ibmnValue: this.settings.kowa.ibmnValue,
    };
    const counts = await stage(tx, file, readSentRequest(source, context, this.settings.limits), decisions);
    const moved = await moveIntoDelivery(tx, delivery.id, delivery.builtAt);
    const hasCodes = counts.known > 0 && (await claimAnswered(tx, delivery.id));
    const imports = decisions?.imports;
    const importIds = await insertAdopted(tx, { reporterId, now, deliveryId: delivery.id, imports });
    await replaceAsNoted(tx, { actor, now });
    if (decisions) await restoreManualSteps(tx, [...decisions.made, ...decisions.replaced]);
    return { ...counts, importIds, moved, hasCodes };
  }

  /** For a request whose reports are all stored: takes in what else the journal has noted with it. */
  async adoptDecisions(
    tx: Tx,
    actor: string,
    reporterId: string,
    { replaced, imports }: Decisions,
  ): Promise<void> {
    const now = this.clock.now();
    await stageAdopted(tx, [replaced]);
    await insertAdopted(tx, { reporterId, now, imports });
    await replaceAsNoted(tx, { actor, now });
    await restoreManualSteps(tx, replaced);
  }

  /** The table's reports become `accepted` or `rejected`. `deliveryIds` are the deliveries that got answers by it. */
  async adoptTable(tx: Tx, file: FileToAdopt): Promise<AdoptedReports & { deliveryIds: string[] }> {
    const { reporterId, source } = file;
    const now = this.clock.now();
    const table = await openReports(source, await this.checks.contextFor(reporterId), this.settings.limits);
    const counts = await stage(tx, file, readSentTable(source.name, table));
    for (const warning of table.warnings) if (warning.code === 'footer-skipped') file.onProblem(warning);
    const fileId = async (): Promise<string> => (await this.store.put(tx, source)).id;
    const importIds = await insertAdopted(tx, { reporterId, now, fileId });
    return { ...counts, importIds, deliveryIds: await recordAdoptedCodes(tx, now) };
  }
}

/** A report counts as the source's word, unless the journal says that a reviewer made it. */
async function stage(
  tx: Tx,
  file: FileToAdopt,
  batches: AsyncIterable<SentBatch>,
  decisions?: Decisions,
): Promise<{ added: number; known: number }> {
  const ofSource = { importNumber: 0, origin: 'file', actor: file.actor } as const;
  const authors = new Map(decisions?.made.map((author) => [author.uuid, author]));
  async function* rows(): AsyncGenerator<AdoptedRow[]> {
    for await (const { reports, problems } of batches) {
      for (const found of problems) file.onProblem(found);
      yield reports.map((report) => adoptedRow(report, authors.get(report.meldUuid) ?? ofSource));
    }
    yield decisions?.replaced ?? [];
  }
  await stageAdopted(tx, rows());
  const cause = 'this MeldUUID is also used by a report with other data, or of another Melder';
  for (const line of await dropContradictions(tx, file.reporterId))
    file.onProblem(problem('error', 'conflict', cause, { line, field: 'MeldUUID' }));
  return countAdopted(tx);
}
