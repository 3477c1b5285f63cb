import { fileSource, packagePath, type Source } from 'ibanwerk/files';
import { copyFile, mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Sandbox } from '../../../../elma-sandbox/src/sandbox.js';
import {
  Clock,
  DAY_MS,
  Diagnostics,
  inboxFolder,
  ReportLookup,
  Runner,
  type ReportLine,
  type Service,
} from '../../../../server/src/index.js';

/** The real time of day, some days back. So the service does a week's work in seconds, and no row is forged. */
export class PastClock extends Clock {
  constructor(public daysAgo: number) {
    super();
  }

  override now(): Date {
    return new Date(Date.now() - this.daysAgo * DAY_MS);
  }
}

export const example = (path: string): Source => fileSource(packagePath('examples', path), basename(path));

/** Lets the steps of the scenario use the service's own inbox and jobs, and the sandbox. */
export class DemoContext {
  constructor(
    readonly service: Service,
    readonly clock: PastClock,
    private readonly sandbox: Sandbox,
  ) {}

  async drop(area: string, owner: string, path: string): Promise<void> {
    const inbox = inboxFolder(this.service.settings, area, owner);
    await mkdir(inbox, { recursive: true });
    await copyFile(packagePath('examples', path), join(inbox, basename(path)));
  }

  async run(job: string): Promise<void> {
    const { steps } = await this.service.get(Runner).runToEnd(job);
    const failed = steps.find(({ outcome }) => outcome === 'failed');
    if (failed) throw new Error(`The job ${job} failed: ${failed.error}`);
    await this.sandbox.idle();
  }

  /** All reports, the newest first. */
  reports(): Promise<ReportLine[]> {
    return this.service.get(ReportLookup).list({}, Number.MAX_SAFE_INTEGER);
  }

  /** The number of all converted records by code, as `ibanwerk status` shows it. */
  async recordsByCode(): Promise<Readonly<Record<string, number>>> {
    const figure = this.service.get(Diagnostics).figures.find(({ name }) => name === 'conversion_records');
    const counts = await figure?.read();
    if (typeof counts !== 'object') throw new Error('The service does not count its converted records.');
    return counts;
  }
}
