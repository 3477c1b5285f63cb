import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Clock } from '../clock.js';
import { BUSY, Database, type Lock, type Tx } from '../database/database.js';
import { Findings } from '../findings/findings.js';
import { Log } from '../log/log.js';
import { describeError } from '../log/redaction.js';
import { maskWithin } from '../masks.js';
import { Metrics } from '../monitoring/metrics.js';
import { Crashes, MAX_CRASHES, SET_ASIDE } from './crashes.js';
import { Failures } from './failures.js';
import type { FileOutcome, JobOutcome, WorkContext, Worker } from './job.js';
import { Jobs } from './jobs.js';
import { Turns } from './turns.js';
import type { WorkAttemptEntity } from './work-attempt.entity.js';

export interface Step {
  readonly worker: string;
  readonly id: string;
  readonly outcome: JobOutcome;
  readonly error?: string;
  readonly files?: readonly FileOutcome[];
}

export interface RunResult {
  readonly outcome: JobOutcome;
  readonly steps: readonly Step[];
}

type Work = Pick<Worker, 'name' | 'run'>;

/** How often, a second apart, a failure is offered to a database that may be restarting. */
const MAX_TRIES_TO_NOTE = 30;
const PATIENCE_AT_SHUTDOWN_MS = 5000;

/** Runs one step of a worker under its lock, and records whether it failed. */
@Injectable()
export class Runner implements OnModuleDestroy {
  private readonly shutdown = new AbortController();
  private readonly turns = new Turns();
  private readonly inHand = new Set<WorkAttemptEntity>();

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly failures: Failures,
    private readonly crashes: Crashes,
    private readonly findings: Findings,
    private readonly metrics: Metrics,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  /** Leaves a row alone that another node is working on. */
  tryStep(work: Work, id: string): Promise<Step | typeof BUSY> {
    return this.database.tryLock(lockName(work, id), (lock) => this.perform(work, id, lock));
  }

  /** Runs a job here and now, and then its workers until each pending row has had its turn. */
  async runToEnd(name: string): Promise<RunResult> {
    const job = this.jobs.get(name);
    const startedAt = this.clock.now();
    const steps = new Map<string, Step>();
    const step = async (work: Work, id: string): Promise<void> => {
      const key = lockName(work, id);
      if (steps.has(key)) return;
      steps.set(key, await this.database.withLock(key, (lock) => this.perform(work, id, lock)));
    };

    await step({ name: this.jobs.name, run: (_, context) => this.jobs.runNow(name, context) }, name);
    for (let before = 0; before < steps.size;) {
      before = steps.size;
      for (const worker of job.workers ?? []) {
        for (const id of await this.failures.pending(worker)) await step(worker, id);
      }
    }

    const outcomes = [...steps.values()].map(({ outcome }) => outcome);
    if ((await this.findings.countOpen(startedAt)).length > 0) outcomes.push('attention');
    const outcome = (['failed', 'attention'] as const).find((bad) => outcomes.includes(bad)) ?? 'done';
    return { outcome, steps: [...steps.values()] };
  }

  /** Tells the work in hand to give up. Its rows stay pending, for another node or the next start. */
  abort(): void {
    this.shutdown.abort(new Error('The service is shutting down.'));
  }

  /** Work that an orderly stop breaks off has not ended the process, and must not be counted so. */
  async onModuleDestroy(): Promise<void> {
    this.abort();
    if (this.inHand.size === 0) return;
    const withdrawn = this.crashes
      .withdraw(this.database.manager, [...this.inHand])
      .catch((error) => this.log.error('could not hand back work', error));
    await Promise.race([withdrawn, sleep(PATIENCE_AT_SHUTDOWN_MS, undefined, { ref: false })]);
  }

  private async perform(work: Work, id: string, lock: Lock): Promise<Step> {
    const worker = work.name;
    const started = performance.now();
    const step = await this.attemptInTurn(work, id, lock);
    const ms = Math.round(performance.now() - started);
    const isJob = worker === this.jobs.name;
    this.metrics.countStep(isJob ? `job:${id}` : worker, step.outcome, ms / 1000);
    // Most runs of a job find nothing to do.
    this.log[isJob ? 'debug' : 'info']('work ended', { worker, id, outcome: step.outcome, ms });
    return step;
  }

  private async attemptInTurn(work: Work, id: string, lock: Lock): Promise<Step> {
    const crashes = await lock.transaction((tx) => this.crashes.count(tx, work.name, id));
    if (crashes >= MAX_CRASHES) return { worker: work.name, id, outcome: 'failed', error: SET_ASIDE };
    // The last attempt runs alone, so that a step is not set aside for the crashes of one beside it.
    return this.turns[crashes === MAX_CRASHES - 1 ? 'alone' : 'together'](() => this.attempt(work, id, lock));
  }

  private async attempt(work: Work, id: string, lock: Lock): Promise<Step> {
    const worker = work.name;
    const attempt = { id: randomUUID(), worker, rowId: id };
    // Not AbortSignal.any: on Node 20, the lasting signal would keep every short-lived one.
    const stop = new AbortController();
    const signals = [lock.signal, this.shutdown.signal];
    const abort = (): void => stop.abort(signals.find(({ aborted }) => aborted)?.reason);
    for (const signal of signals) signal.addEventListener('abort', abort);
    let outcome: JobOutcome = 'done';
    let files: FileOutcome[] | undefined;
    const context: WorkContext = {
      ...lock,
      signal: stop.signal,
      needsAttention: () => (outcome = 'attention'),
      tell: (file) =>
        void (files ??= []).push({ ...file, name: maskWithin(file.name), outcome: maskWithin(file.outcome) }),
    };
    try {
      this.shutdown.signal.throwIfAborted();
      this.inHand.add(attempt);
      await this.crashes.begin(lock.manager, attempt);
      await work.run(id, context);
      await lock.transaction((tx) => this.failures.clear(tx, worker, id));
      return { worker, id, outcome, files };
    } catch (thrown) {
      // After a connection is lost, TypeORM says only that it is released.
      const isLost = lock.signal.aborted && describeError(thrown).endsWith('AlreadyReleasedError');
      const cause: unknown = isLost ? lock.signal.reason : thrown;
      const error = describeError(cause);
      this.log.error('work failed', cause, { worker, id });
      await this.noteFailure(attempt, error, lock);
      return { worker, id, outcome: 'failed', error, files };
    } finally {
      this.inHand.delete(attempt);
      for (const signal of signals) signal.removeEventListener('abort', abort);
    }
  }

  /** Under the lock if it can, and else on another connection, as soon as the database gives one. */
  private async noteFailure(attempt: WorkAttemptEntity, error: string, lock: Lock): Promise<void> {
    const { worker, rowId: id } = attempt;
    const note = async (tx: Tx, isLocked: boolean): Promise<void> => {
      const isStopping = this.shutdown.signal.aborted;
      await (isLocked && !isStopping
        ? this.crashes.end(tx, worker, id)
        : this.crashes.withdraw(tx, [attempt]));
      if (!isStopping) await this.failures.record(tx, worker, id, error);
    };
    for (let tries = 0; ; tries++) {
      const isLocked = tries === 0;
      try {
        return await (isLocked ? lock : this.database).transaction((tx) => note(tx, isLocked));
      } catch (failure) {
        if (isLocked) continue;
        if (tries === MAX_TRIES_TO_NOTE || this.shutdown.signal.aborted) {
          return this.log.error('could not note the failure', failure, { worker, id });
        }
        await sleep(1000);
      }
    }
  }
}

const lockName = (work: Work, id: string): string => `work:${work.name}:${id}`;
