import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { one, rows, type Tx } from '../database/sql.js';
import { Findings } from '../findings/findings.js';
import type { Worker } from './job.js';
import { WorkFailureEntity } from './work-failure.entity.js';

export interface Failure {
  readonly worker: string;
  readonly id: string;
  readonly attempts: number;
  readonly error: string;
  readonly retryAt: Date;
}

const FIRST_DELAY_MS = 5000;
const LONGEST_DELAY_MS = 5 * 60_000;
export const ATTEMPTS_BEFORE_FINDING = 3;
const KIND = 'work-failed';

/** Work that failed is never given up: it is tried again at growing intervals, and a person is told. */
@Injectable()
export class Failures {
  constructor(
    private readonly database: Database,
    private readonly findings: Findings,
    private readonly clock: Clock,
  ) {}

  list(): Promise<Failure[]> {
    const sql = 'SELECT worker, row_id AS id, attempts, error, retry_at AS "retryAt" FROM work_failures';
    return rows<Failure>(this.database.manager, `${sql} ORDER BY worker, row_id`);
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
    const subject = { type: 'work', id: `${worker}:${id}` };
    await this.findings.raise(tx, { kind: KIND, subject, parameters: { worker, attempts, error } });
  }

  async clear(tx: Tx, worker: string, id: string): Promise<void> {
    const { affected } = await tx.getRepository(WorkFailureEntity).delete({ worker, rowId: id });
    if (!affected) return;
    await this.findings.resolve(tx, { kind: KIND, subjectType: 'work', subjectIds: [`${worker}:${id}`] });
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

  /** A worker's pending ids, without those that have failed and wait for their next attempt. */
  async due(worker: Worker): Promise<string[]> {
    const ids = new Set(await this.pending(worker));
    for (const { id, retryAt } of await this.of(worker)) if (retryAt > this.clock.now()) ids.delete(id);
    return [...ids];
  }

  private async of({ name }: Worker): Promise<Failure[]> {
    return (await this.list()).filter(({ worker }) => worker === name);
  }
}
