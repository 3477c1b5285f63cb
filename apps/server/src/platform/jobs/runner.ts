import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { BUSY, Database, type Lock } from '../database/database.js';
import { Findings } from '../findings/findings.js';
import { Log } from '../log/log.js';
import { describeError } from '../log/redaction.js';
import { maskWithin } from '../masks.js';
import { Metrics } from '../monitoring/metrics.js';
import { Failures } from './failures.js';
import type { FileOutcome, JobOutcome, WorkContext, Worker } from './job.js';
import { Jobs } from './jobs.js';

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

/** Runs one step of a worker under its lock, and records whether it failed. */
@Injectable()
export class Runner {
  private readonly shutdown = new AbortController();

  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly failures: Failures,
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

  private async perform(work: Work, id: string, lock: Lock): Promise<Step> {
    const worker = work.name;
    const started = performance.now();
    const step = await this.attempt(work, id, lock);
    const ms = Math.round(performance.now() - started);
    const isJob = worker === this.jobs.name;
    this.metrics.countStep(isJob ? `job:${id}` : worker, step.outcome, ms / 1000);
    // Most runs of a job find nothing to do.
    this.log[isJob ? 'debug' : 'info']('work ended', { worker, id, outcome: step.outcome, ms });
    return step;
  }

  private async attempt(work: Work, id: string, lock: Lock): Promise<Step> {
    const worker = work.name;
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
      await work.run(id, context);
      await lock.transaction((tx) => this.failures.clear(tx, worker, id));
      return { worker, id, outcome, files };
    } catch (cause) {
      const error = describeError(cause);
      this.log.error('work failed', cause, { worker, id });
      if (!signals.some(({ aborted }) => aborted)) {
        await lock
          .transaction((tx) => this.failures.record(tx, worker, id, error))
          .catch((failure) => this.log.error('could not note the failure', failure, { worker, id }));
      }
      return { worker, id, outcome: 'failed', error, files };
    } finally {
      for (const signal of signals) signal.removeEventListener('abort', abort);
    }
  }
}

const lockName = (work: Work, id: string): string => `work:${work.name}:${id}`;
