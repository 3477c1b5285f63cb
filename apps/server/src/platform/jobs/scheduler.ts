import { Inject, Injectable } from '@nestjs/common';
import cron, { type ScheduledTask } from 'node-cron';
import { setTimeout as sleep } from 'node:timers/promises';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { BUSY, Database } from '../database/database.js';
import { execute } from '../database/sql.js';
import { Log } from '../log/log.js';
import { Failures } from './failures.js';
import type { Job, Worker } from './job.js';
import { Jobs } from './jobs.js';
import { Queue, type Lane, type Message } from './queue.js';
import { Rounds } from './rounds.js';
import { Runner } from './runner.js';
import { OFF, TIME_ZONE, nextRun } from './schedule.js';

const SWEEP = '*/10 * * * * *';
const HOURLY = '0 * * * *';
/** How many steps one node takes at a time. Each holds a few of the pool's connections. */
const CONSUMERS: readonly Lane[] = ['jobs', 'jobs', 'jobs', 'work', 'work'];
/** After these times a loop counts as stalled: between two looks for work, and within one step. */
const MAX_ROUND_MS = 2 * 60_000;
const MAX_STEP_MS = 60 * 60_000;

/** What makes a process a node: it fires schedules, looks for lost work, and takes steps from the queue. */
@Injectable()
export class Scheduler {
  private readonly tasks: ScheduledTask[] = [];
  private readonly busy = new Set<Promise<void>>();
  private readonly rounds = new Rounds();
  private running = false;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly queue: Queue,
    private readonly runner: Runner,
    private readonly failures: Failures,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  get isRunning(): boolean {
    return this.running;
  }

  /** What has not come round in time: `sweep`, or a lane all of whose consumers are late. */
  stalled(): string[] {
    return this.rounds.stalled();
  }

  async start(): Promise<void> {
    for (const job of this.jobs.all()) await this.adoptSchedule(job);
    this.running = true;
    for (const job of this.jobs.all()) this.every(this.jobs.scheduleOf(job), TIME_ZONE, () => this.fire(job));
    this.every(SWEEP, 'UTC', () => this.sweep());
    this.every(HOURLY, 'UTC', () => this.logAuditHead());
    void this.track(this.logAuditHead());
    this.rounds.expect('sweep', MAX_ROUND_MS);
    void this.track(this.sweep());
    for (const [number, lane] of CONSUMERS.entries()) void this.track(this.consume(lane, number));
  }

  /** Takes no more work, and gives the running steps `jobs.shutdownTime` to finish. */
  async stop(): Promise<void> {
    this.running = false;
    for (const task of this.tasks.splice(0)) await task.destroy();
    this.queue.wake();
    if (await this.settlesWithin(this.settings.jobs.shutdownTime)) return;
    this.log.warn('handing back unfinished work');
    this.runner.abort();
    await this.settlesWithin(1000);
  }

  /** Makes up for missed schedules, lost messages and dead nodes, all from the tables. */
  async sweep(): Promise<void> {
    for (const job of this.jobs.all()) await this.fire(job);
    await this.offer('jobs', [this.jobs]);
    await this.offer('work', this.jobs.workers());
    this.rounds.expect('sweep', MAX_ROUND_MS);
  }

  /** So that the head is also kept where the database's owner cannot write. */
  private async logAuditHead(): Promise<void> {
    const head = await this.audit.head();
    if (head) this.log.info('head of the audit trail', { seq: head.seq, head: head.hash });
  }

  /** An unchanged schedule keeps its next run, even a past one: that is how a missed run is made up. */
  private async adoptSchedule(job: Job): Promise<void> {
    const schedule = this.jobs.scheduleOf(job);
    await execute(
      this.database.manager,
      `UPDATE jobs SET schedule = $2, next_run_at = $3, served = CASE $2 WHEN '${OFF}' THEN requested ELSE served END
       WHERE name = $1 AND schedule IS DISTINCT FROM $2`,
      [job.name, schedule, nextRun(schedule, this.clock.now())],
    );
  }

  /** Requests a run of the job if it is due. Every node tries, and the UPDATE succeeds on only one. */
  private async fire(job: Job): Promise<void> {
    const [schedule, now] = [this.jobs.scheduleOf(job), this.clock.now()];
    if (schedule === OFF) return;
    const fired = await execute(
      this.database.manager,
      'UPDATE jobs SET requested = requested + 1, next_run_at = $3 WHERE name = $1 AND next_run_at <= $2',
      [job.name, now, nextRun(schedule, now)],
    );
    if (fired > 0) await this.queue.send('jobs', this.jobs.name, [job.name]);
  }

  private async offer(lane: Lane, workers: readonly Worker[]): Promise<void> {
    for (const worker of workers) {
      try {
        await this.queue.send(lane, worker.name, await this.failures.due(worker));
      } catch (error) {
        this.log.error('could not look for pending work', error, { worker: worker.name });
      }
    }
  }

  private async consume(lane: Lane, number: number): Promise<void> {
    const expectWithin = (ms: number): void => this.rounds.expect(lane, ms, number);
    expectWithin(MAX_ROUND_MS);
    while (this.running) {
      try {
        const message = await this.queue.take(lane);
        if (!this.running) return;
        expectWithin(MAX_STEP_MS);
        await (message ? this.handle(message) : this.queue.idle(lane)).finally(() =>
          expectWithin(MAX_ROUND_MS),
        );
      } catch (error) {
        this.log.error('could not take work from the queue', error);
        await this.queue.idle(lane);
      }
    }
  }

  private async handle({ worker: name, id }: Message): Promise<void> {
    const worker = [this.jobs, ...this.jobs.workers()].find((known) => known.name === name);
    if (!worker || (await this.runner.tryStep(worker, id)) === BUSY) return;
    await this.offer('work', this.followers(worker, id));
  }

  /** The workers that come after this one in a job. Were it among them, a row that stays pending would be retried without pause. */
  private followers(worker: Worker, id: string): readonly Worker[] {
    if (worker === this.jobs) return this.jobs.has(id) ? (this.jobs.get(id).workers ?? []) : [];
    const after = ({ workers = [] }: Job): readonly Worker[] =>
      workers.includes(worker) ? workers.slice(workers.indexOf(worker) + 1) : [];
    return [...new Set(this.jobs.all().flatMap(after))];
  }

  private every(schedule: string, timezone: string, work: () => Promise<void>): void {
    if (schedule === OFF) return;
    const note = (message: unknown): void => this.log.debug(String(message));
    const logger = { debug: note, info: note, warn: note, error: note };
    this.tasks.push(cron.schedule(schedule, () => this.track(work()), { timezone, noOverlap: true, logger }));
  }

  private track(work: Promise<void>): Promise<void> {
    const tracked = work
      .catch((error) => this.log.error('could not schedule work', error))
      .finally(() => this.busy.delete(tracked));
    this.busy.add(tracked);
    return tracked;
  }

  private async settlesWithin(ms: number): Promise<boolean> {
    const timer = new AbortController();
    const settled = Promise.all(this.busy).then(() => true);
    return Promise.race([settled, sleep(ms, false, timer)]).finally(() => timer.abort());
  }
}
