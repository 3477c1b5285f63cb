import { fileSource, packagePath, type Source } from 'ibanwerk/files';
import { copyFile, mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Sandbox } from '../../../../elma-sandbox/src/sandbox.js';
import { Clock, Database, inboxFolder, rows, Runner, type Service } from '../../../../server/src/index.js';

const DAY_MS = 86_400_000;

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

/** What the story plays on: the service's own inbox and jobs, and the sandbox. */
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

  query<Row>(sql: string, values: unknown[] = []): Promise<Row[]> {
    return rows<Row>(this.service.get(Database).manager, sql, values);
  }
}
