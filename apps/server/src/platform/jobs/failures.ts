import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { one, rows, type Tx } from '../database/sql.js';
import { Findings } from '../findings/findings.js';
import { Crashes } from './crashes.js';
import { workSubject, type Worker } from './job.js';
import { WorkFailureEntity } from './work-failure.entity.js';

export interface Failure {
  readonly worker: string;
  readonly id: string;
  readonly attempts: number;
  readonly error: string;
  /** For a step that is set aside, the time since when it waits. */
  readonly retryAt: Date;
  readonly setAside: boolean;
}

const FIRST_DELAY_MS = 5000;
const LONGEST_DELAY_MS = 5 * 60_000;
export const ATTEMPTS_BEFORE_FINDING = 3;

/** Work that failed is never given up: it is tried again at growing intervals, and a person is told. */
@Injectable()
export class Failures {
  constructor(
    private readonly database: Database,
    private readonly findings: Findings,
    private readonly crashes: Crashes,
    private readonly clock: Clock,
  ) {}

  list(): Promise<Failure[]> {
    const sql =
      'SELECT worker, row_id AS id, attempts, error, retry_at AS "retryAt", set_aside AS "setAside"';
    return rows<Failure>(this.database.manager, `${sql} FROM work_failures ORDER BY worker, row_id`);
  }

  async record(tx: Tx, worker: string, id: string, error: string): Promise<void> {
    const now = this.clock.now().getTime();
    const { attempts } = await one<{ attempts: number }>(
      tx,
      `INSERT INTO work_failures AS failure VALUES ($1, $2, 1, $3, now())
       ON CONFLICT (worker, row_id) DO UPDATE SET attempts = failure.attempts + 1, error = $3 RETURNING attempts`,
      [worker, id, error],
    );
    const retryAt = new Date(now + Math.min(FIRST_DELAY_MS * 2 ** (attempts - 1), LONGEST_DELAY_MS));
    await tx.getRepository(WorkFailureEntity).update({ worker, rowId: id }, { retryAt });
    if (attempts < ATTEMPTS_BEFORE_FINDING) return;
    const subject = workSubject(worker, id);
    await this.findings.raise(tx, { kind: 'work-failed', subject, parameters: { worker, attempts, error } });
  }

  async clear(tx: Tx, worker: string, id: string): Promise<void> {
    await this.crashes.end(tx, worker, id);
    const { affected } = await tx.getRepository(WorkFailureEntity).delete({ worker, rowId: id });
    if (!affected) return;
    const subject = workSubject(worker, id);
    await this.findings.resolve(tx, { subjectType: subject.type, subjectIds: [subject.id] });
  }

  /** A worker's pending ids. Forgets the failures of rows that were settled in another way. */
  async pending(worker: Worker): Promise<string[]> {
    const failures = await this.of(worker);
    const ids = new Set(await worker.pending());
    for (const { id } of failures.filter((failure) => !ids.has(failure.id))) {
      await this.database.transaction((tx) => this.clear(tx, worker.name, id));
    }
    return [...ids];
  }

  /** A worker's pending ids, without those that wait for their next attempt or are set aside. */
  async due(worker: Worker): Promise<string[]> {
    const ids = new Set(await this.pending(worker));
    for (const { id, retryAt, setAside } of await this.of(worker)) {
      if (setAside || retryAt > this.clock.now()) ids.delete(id);
    }
    return [...ids];
  }

  private async of({ name }: Worker): Promise<Failure[]> {
    return (await this.list()).filter(({ worker }) => worker === name);
  }
}
