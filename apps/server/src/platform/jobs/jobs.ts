import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, one, rows } from '../database/sql.js';
import { Log } from '../log/log.js';
import type { Job, JobOutcome, JobStatus, WorkContext, Worker } from './job.js';
import { Queue } from './queue.js';
import { nextRun } from './schedule.js';

interface JobRow {
  readonly name: string;
  readonly pending: boolean;
  readonly started_at: Date | null;
  readonly finished_at: Date | null;
  readonly outcome: JobOutcome | null;
  readonly succeeded_at: Date | null;
}

/** The registered jobs and their state. It is itself the worker that runs them, with a job's name as the id. */
@Injectable()
export class Jobs implements Worker, OnApplicationBootstrap {
  readonly name = 'job';
  private readonly registered = new Map<string, Job>();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly queue: Queue,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  /** Call it in `onModuleInit`. */
  register(job: Job): void {
    if (this.registered.has(job.name)) throw new Error(`The job ${job.name} is registered twice.`);
    this.registered.set(job.name, job);
  }

  async onApplicationBootstrap(): Promise<void> {
    for (const name of Object.keys(this.settings.jobs.schedules)) this.get(name, `jobs.schedules.${name}: `);
    const sql = 'INSERT INTO jobs (name) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING';
    await execute(this.database.manager, sql, [this.names()]);
  }

  all(): Job[] {
    return this.names().map((name) => this.get(name));
  }

  has(name: string): boolean {
    return this.registered.has(name);
  }

  get(name: string, place: string = ''): Job {
    const job = this.registered.get(name);
    if (job) return job;
    throw new UsageError(`${place}there is no job "${name}". There are: ${this.names().join(', ')}.`);
  }

  scheduleOf(job: Job): string {
    return this.settings.jobs.schedules[job.name] ?? job.schedule;
  }

  workers(): Worker[] {
    return [...new Set(this.all().flatMap((job) => job.workers ?? []))];
  }

  /** Saves the wait for the next look at `pending`, so a failure here is none. Call it after the commit. */
  async enqueue(worker: Worker | string, id: string): Promise<void> {
    const name = typeof worker === 'string' ? worker : worker.name;
    await this.queue.send('work', name, [id]).catch((error) => this.log.error('could not enqueue', error));
  }

  /** Asks for a run now, on any node. */
  async trigger(name: string, actor: string): Promise<void> {
    this.get(name);
    await this.database.transaction(async (tx) => {
      await execute(tx, 'UPDATE jobs SET requested = requested + 1 WHERE name = $1', [name]);
      await this.audit.record(tx, { actor, action: 'job.triggered', subject: { type: 'job', id: name } });
    });
    await this.queue.send('jobs', this.name, [name]);
  }

  async list(): Promise<JobStatus[]> {
    const sql = 'SELECT *, requested > served AS pending FROM jobs';
    const states = await rows<JobRow>(this.database.manager, sql);
    return this.all().map((job) => {
      const { name, description } = job;
      const schedule = this.scheduleOf(job);
      const state = states.find((candidate) => candidate.name === name);
      const lastRun = state?.started_at
        ? { startedAt: state.started_at, finishedAt: state.finished_at, outcome: state.outcome }
        : null;
      const next = nextRun(schedule, this.clock.now());
      return {
        name,
        description,
        schedule,
        lastRun,
        lastSuccess: state?.succeeded_at ?? null,
        nextRun: next,
        pending: state?.pending ?? false,
      };
    });
  }

  async pending(): Promise<string[]> {
    const sql = 'SELECT name FROM jobs WHERE requested > served AND name = ANY($1) ORDER BY name';
    const due = await rows<{ name: string }>(this.database.manager, sql, [this.names()]);
    return due.map(({ name }) => name);
  }

  async run(name: string, context: WorkContext): Promise<void> {
    if ((await this.pending()).includes(name)) await this.runNow(name, context);
  }

  async runNow(name: string, context: WorkContext): Promise<void> {
    const { requested } = await one<{ requested: string }>(
      context.manager,
      'UPDATE jobs SET started_at = $2, finished_at = NULL, outcome = NULL WHERE name = $1 RETURNING requested',
      [name, this.clock.now()],
    );
    const finish = (outcome: JobOutcome, served: string | null): Promise<number> =>
      execute(
        context.manager,
        `UPDATE jobs SET finished_at = $2, outcome = $3, served = coalesce($4, served),
           succeeded_at = CASE $3 WHEN 'failed' THEN succeeded_at ELSE $2 END
         WHERE name = $1`,
        [name, this.clock.now(), outcome, served],
      );
    let outcome: JobOutcome = 'done';
    const needsAttention = (): void => {
      outcome = 'attention';
      context.needsAttention();
    };
    try {
      await this.get(name).run({ ...context, needsAttention });
    } catch (error) {
      // If the database is what failed, the first error is the one to tell.
      await finish('failed', null).catch(() => undefined);
      throw error;
    }
    await finish(outcome, requested);
  }

  private names(): string[] {
    return [...this.registered.keys()].sort();
  }
}
