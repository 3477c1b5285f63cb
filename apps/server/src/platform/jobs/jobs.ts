import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, one, rows } from '../database/sql.js';
import { Log } from '../log/log.js';
import { JobEntity } from './job.entity.js';
import type { Job, JobOutcome, JobStatus, WorkContext, Worker } from './job.js';
import { Queue } from './queue.js';
import { nextRun } from './schedule.js';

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

  /** Starts a worker on a row at once. Call it after the commit. If it fails, the next sweep finds the row in `pending`. */
  async enqueue({ name }: Worker, id: string): Promise<void> {
    await this.queue.send('work', name, [id]).catch((error) => this.log.error('could not enqueue', error));
  }

  /** Asks for a run now, on any node. */
  async trigger(name: string, actor: string): Promise<void> {
    this.get(name);
    await this.database.transaction(async (tx) => {
      await tx.getRepository(JobEntity).increment({ name }, 'requested', 1);
      await this.audit.record(tx, { actor, action: 'job.triggered', subject: { type: 'job', id: name } });
    });
    await this.queue.send('jobs', this.name, [name]);
  }

  async list(): Promise<JobStatus[]> {
    const states = await this.database.manager.getRepository(JobEntity).find();
    return this.all().map((job) => {
      const { name, description } = job;
      const schedule = this.scheduleOf(job);
      const state = states.find((candidate) => candidate.name === name);
      const lastRun = state?.startedAt
        ? { startedAt: state.startedAt, finishedAt: state.finishedAt, outcome: state.outcome }
        : null;
      const next = nextRun(schedule, this.clock.now());
      return {
        name,
        description,
        schedule,
        lastRun,
        lastSuccess: state?.succeededAt ?? null,
        nextRun: next,
        pending: state !== undefined && BigInt(state.requested) > BigInt(state.served),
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
    const finish = (result: Partial<JobEntity>): Promise<unknown> =>
      context.manager.getRepository(JobEntity).update({ name }, { finishedAt: this.clock.now(), ...result });
    let outcome: JobOutcome = 'done';
    const needsAttention = (): void => {
      outcome = 'attention';
      context.needsAttention();
    };
    try {
      await this.get(name).run({ ...context, needsAttention });
    } catch (error) {
      // If the database is what failed, the first error is the one to tell.
      await finish({ outcome: 'failed' }).catch(() => undefined);
      throw error;
    }
    const now = this.clock.now();
    await finish({ outcome, served: requested, finishedAt: now, succeededAt: now });
  }

  private names(): string[] {
    return [...this.registered.keys()].sort();
  }
}
