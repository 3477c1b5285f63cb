import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Findings, type FindingCount } from '../../platform/findings/findings.js';
import { Failures, type Failure } from '../../platform/jobs/failures.js';
import type { JobStatus } from '../../platform/jobs/job.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { Diagnostics, type Figure } from '../../platform/monitoring/diagnostics.js';
import { listProgress, type Progress } from '../../platform/monitoring/progress.js';

export interface StatusReport {
  readonly jobs: readonly JobStatus[];
  /** Long work that is under way, such as an import. */
  readonly running: readonly Progress[];
  /** By worker, the rows that wait for it. */
  readonly pending: Readonly<Record<string, number>>;
  readonly failures: readonly Failure[];
  readonly findings: readonly FindingCount[];
  /** The figures that the features have added to `Diagnostics`. */
  readonly figures: Readonly<Record<string, Awaited<ReturnType<Figure['read']>>>>;
}

/** What is pending, for `ibanwerk status` and as metrics. */
@Injectable()
export class Status implements OnModuleInit {
  private readonly own: readonly Figure[] = [
    {
      name: 'pending_work',
      help: 'Rows that wait for a worker.',
      label: 'worker',
      read: () => this.pending(),
    },
    {
      name: 'failing_work',
      help: 'Steps whose last attempt failed.',
      read: async () => (await this.failures.list()).length,
    },
    {
      name: 'open_findings',
      help: 'Findings that wait for a person.',
      label: 'severity',
      read: () => this.findingsBySeverity(),
    },
    {
      name: 'job_last_success_timestamp_seconds',
      help: 'When a job last ended without failure.',
      label: 'name',
      read: async () => {
        const jobs = await this.jobs.list();
        return Object.fromEntries(jobs.map((job) => [job.name, (job.lastSuccess?.getTime() ?? 0) / 1000]));
      },
    },
  ];

  constructor(
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly failures: Failures,
    private readonly findings: Findings,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    for (const figure of this.own) this.diagnostics.addFigure(figure);
  }

  async report(): Promise<StatusReport> {
    const others = this.diagnostics.figures.filter((figure) => !this.own.includes(figure));
    const figures = await Promise.all(others.map(async (one) => [one.name, await one.read()] as const));
    return {
      jobs: await this.jobs.list(),
      running: await listProgress(this.database.manager),
      pending: await this.pending(),
      failures: await this.failures.list(),
      findings: await this.findings.countOpen(),
      figures: Object.fromEntries(figures),
    };
  }

  private async pending(): Promise<Record<string, number>> {
    const counts: Record<string, number> = {};
    for (const worker of this.jobs.workers()) counts[worker.name] = (await worker.pending()).length;
    return counts;
  }

  private async findingsBySeverity(): Promise<Record<string, number>> {
    const counts = { error: 0, warning: 0 };
    for (const { severity, count } of await this.findings.countOpen()) counts[severity] += count;
    return counts;
  }
}
