import { Inject, Injectable } from '@nestjs/common';
import { UsageError, type Source } from 'ibanwerk/files';
import { createHash } from 'node:crypto';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { one, rows, type Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { WorkContext } from '../../../platform/jobs/job.js';
import { Journal } from '../../../platform/journal/journal.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import {
  ReportAdoption,
  claimEnvironment,
  drawConsequences,
  environmentOf,
  lockReporter,
  updateReviewFindings,
} from '../../reports/index.js';
import { lockDelivery } from '../deliveries.repository.js';
import { ACCOUNT_LOCK } from '../elma-connection.service.js';
import { Lifecycle } from '../lifecycle.service.js';
import { DownloadFetcher } from '../receiving/fetcher.service.js';
import { AdoptionRun, type AdoptionOptions, type AdoptionSummary } from './adoption-run.js';
import { DownloadAdoption } from './download-adoption.service.js';
import { FoundFiles, type FoundDownload, type FoundFile, type FoundRequest } from './found-files.js';
import { JournalCatchUp } from './journal-catch-up.service.js';
import { RequestAdoption } from './request-adoption.service.js';

type Consequences = Pick<AdoptionSummary, 'replaced' | 'heldBack' | 'unanswered'>;

const UNSENT =
  "SELECT id FROM deliveries WHERE state IN ('built', 'released') AND staged_at IS NULL ORDER BY id";
const UNANSWERED =
  "SELECT coalesce(sum(count), 0)::int AS unanswered FROM report_tallies WHERE state = 'sent'";

/** Takes in what was sent already, whole or not at all. It sends nothing, and what is known is passed over. */
@Injectable()
export class Adoption {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly journal: Journal,
    private readonly catchUp: JournalCatchUp,
    private readonly requests: RequestAdoption,
    private readonly downloads: DownloadAdoption,
    private readonly reports: ReportAdoption,
    private readonly fetcher: DownloadFetcher,
    private readonly lifecycle: Lifecycle,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Without paths, it adopts the service's own journal. Throws an InputError for a file that cannot be adopted. */
  adopt(
    actor: string,
    paths: readonly string[] = [],
    options: AdoptionOptions = {},
  ): Promise<AdoptionSummary> {
    // Nothing is sent or fetched meanwhile.
    return this.database.withLock(ACCOUNT_LOCK, async (lock) => {
      const found = new FoundFiles(environmentOf(this.settings), this.settings.limits);
      for (const path of paths.length > 0 || options.newJournal ? paths : [this.journal.folder])
        await found.add(path);
      const downloads = new Map<string, Source>();

      const { run, consequences } = await lock.transaction(async (tx) => {
        const context: WorkContext = {
          ...lock,
          manager: tx,
          transaction: (work) => work(tx),
          needsAttention() {},
          tell() {},
        };
        const run = new AdoptionRun(context, actor, options);
        for (const id of this.settings.reporters.map((reporter) => reporter.id).sort())
          await lockReporter(tx, id);
        await claimEnvironment(tx, environmentOf(this.settings));
        await this.takeFiles(run, found, downloads);
        const consequences = await this.conclude(run);
        await this.catchUp.noteGaps(run, found);
        return { run, consequences };
      });
      await lock.transaction((tx) => this.catchUp.finish(run, tx, found, downloads));
      return { ...run.counts, ...consequences, problems: run.problems, warnings: run.warnings };
    });
  }

  /** In the order in which things happened: each request, and then what came back for it. */
  private async takeFiles(run: AdoptionRun, found: FoundFiles, taken: Map<string, Source>): Promise<void> {
    const uuids = new Set<string | null>(found.requests.map(({ uuid }) => uuid));
    const takeDownloads = async (chosen: (requestUuid: string | null) => boolean): Promise<void> => {
      for (const download of found.downloads.filter(({ requestUuid }) => chosen(requestUuid)))
        taken.set(await this.takeDownload(run, download), download.source);
    };
    for (const table of found.tables) await this.takeTable(run, table);
    await takeDownloads((uuid) => !uuids.has(uuid));
    for (const request of found.requests.toSorted((a, b) => a.builtAt.getTime() - b.builtAt.getTime())) {
      await this.takeRequest(run, request);
      await takeDownloads((uuid) => uuid === request.uuid);
    }
    await this.downloads.readUnmatchedAgain(run.context);
  }

  private async takeRequest(run: AdoptionRun, request: FoundRequest): Promise<void> {
    const { context, actor, options } = run;
    const adopted = await run.onFile(request.path, (onProblem) =>
      this.requests.adopt(context.manager, request, { actor, reporterId: options.reporterId, onProblem }),
    );
    if (!adopted) return;
    await this.downloads.applyEarlyReplies(context, request.uuid);
    run.counts.requests++;
    run.count(adopted);
    if (request.notes && adopted.added > 0) run.caughtUpFrom ??= request.builtAt;
  }

  /** Gives the file's SHA-256. */
  private async takeDownload(run: AdoptionRun, { path, source }: FoundDownload): Promise<string> {
    const hash = createHash('sha256');
    for await (const bytes of source.open()) hash.update(bytes);
    const sha256 = hash.digest('hex');
    const id = await this.fetcher.keep(run.context.manager, source, sha256, run.actor);
    if (id === null) return sha256;
    await this.downloads.read(run.context, id);
    run.counts.downloads++;
    run.downloads.push({ id, path });
    return sha256;
  }

  private async takeTable(run: AdoptionRun, { path, source }: FoundFile): Promise<void> {
    const tx = run.context.manager;
    const { reporters } = this.settings;
    const reporterId = run.options.reporterId ?? (reporters.length === 1 ? reporters[0]?.id : undefined);
    if (reporterId === undefined)
      throw new UsageError(
        `${path} is not an ELMA file. If it is a table of reports, name its Melder with --reporter.`,
      );
    const adopted = await run.onFile(path, (onProblem) =>
      this.reports.adoptTable(tx, { actor: run.actor, reporterId, source, onProblem }),
    );
    run.count(adopted);
    for (const id of adopted.deliveryIds) {
      const delivery = await lockDelivery(tx, id);
      if (delivery) await this.lifecycle.noteAnswers(tx, await this.lifecycle.noteReply(tx, delivery));
    }
  }

  private async conclude(run: AdoptionRun): Promise<Consequences> {
    const { actor, counts, importIds } = run;
    const tx = run.context.manager;
    const isNews = counts.requests + counts.downloads + counts.added > 0;
    if (isNews) await this.withdrawUnsent(tx, actor);
    const settled = await drawConsequences(tx, importIds, { actor, now: this.clock.now() });
    for (const { id, path } of run.downloads)
      if (await this.downloads.needsPerson(tx, id))
        run.warnings.push(`${path} has raised a finding. If it is an answer, adopt its request too.`);
    const details = { ...counts, ...settled, imports: importIds, newJournal: run.options.newJournal };
    await this.audit.record(tx, { actor, action: 'reports.adopted', details });
    await updateReviewFindings(tx, this.findings);
    return { ...settled, ...(await one<{ unanswered: number }>(tx, UNANSWERED)) };
  }

  /** A waiting delivery may hold reports that have gone out since. Its other reports go with the next one. */
  private async withdrawUnsent(tx: Tx, actor: string): Promise<void> {
    for (const { id } of await rows<{ id: string }>(tx, UNSENT)) {
      const delivery = await lockDelivery(tx, id);
      if (!delivery || delivery.state === 'withdrawn') continue;
      await this.lifecycle.requeue(tx, delivery);
      await this.lifecycle.end(tx, delivery, 'withdrawn', { cause: 'adoption', actor });
    }
  }
}
