import { Injectable } from '@nestjs/common';
import { UsageError } from 'ibanwerk/files';
import { In } from 'typeorm';
import { AuditTrail, SYSTEM } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, one, type Tx } from '../database/sql.js';
import { Findings } from '../findings/findings.js';
import { workSubject } from './job.js';
import { WorkAttemptEntity } from './work-attempt.entity.js';
import { WorkFailureEntity } from './work-failure.entity.js';

export const MAX_CRASHES = 3;
export const SET_ASIDE = `set aside, since the process ended ${MAX_CRASHES} times during it`;
const KIND = 'work-set-aside';

const HISTORY = `
  SELECT (SELECT count(*)::int FROM work_attempts WHERE worker = $1 AND row_id = $2) AS crashes,
    EXISTS (SELECT FROM work_failures WHERE worker = $1 AND row_id = $2 AND set_aside) AS "isSetAside"`;

/**
 * Keeps a step that ends the process, as by exhausting its memory, from doing so at every start. Such a step
 * cannot note its own failure. So each attempt is written down before it begins, and struck out when it ends.
 */
@Injectable()
export class Crashes {
  constructor(
    private readonly database: Database,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** How many attempts in a row never ended. At MAX_CRASHES it sets the step aside. The caller holds the step's lock. */
  async count(tx: Tx, worker: string, id: string): Promise<number> {
    const { crashes, isSetAside } = await one<{ crashes: number; isSetAside: boolean }>(tx, HISTORY, [
      worker,
      id,
    ]);
    if (isSetAside) return MAX_CRASHES;
    if (crashes >= MAX_CRASHES) await this.setAside(tx, worker, id);
    return crashes;
  }

  /** `tx` must commit before the step begins. */
  async begin(tx: Tx, attempt: WorkAttemptEntity): Promise<void> {
    await tx.getRepository(WorkAttemptEntity).insert(attempt);
  }

  /** An attempt has ended, well or badly, and the process has survived it. The count starts again. */
  async end(tx: Tx, worker: string, id: string): Promise<void> {
    await tx.getRepository(WorkAttemptEntity).delete({ worker, rowId: id });
  }

  /** Strikes out attempts that were broken off from outside. It needs no lock, since it leaves all others alone. */
  async withdraw(tx: Tx, attempts: readonly WorkAttemptEntity[]): Promise<void> {
    await tx.getRepository(WorkAttemptEntity).delete({ id: In(attempts.map(({ id }) => id)) });
  }

  /** Gives a step that was set aside one more attempt. */
  release(worker: string, id: string, actor: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const step = { worker, rowId: id };
      const { affected } = await tx.getRepository(WorkFailureEntity).delete({ ...step, setAside: true });
      if (!affected) {
        throw new UsageError(
          `The step "${worker} ${id}" is not set aside. "ibanwerk status" lists those that are.`,
        );
      }
      await execute(
        tx,
        `DELETE FROM work_attempts
         WHERE id IN (SELECT id FROM work_attempts WHERE worker = $1 AND row_id = $2 OFFSET $3)`,
        [worker, id, MAX_CRASHES - 1],
      );
      const subject = workSubject(worker, id);
      await this.findings.resolve(tx, { subjectType: subject.type, subjectIds: [subject.id] }, actor);
      await this.audit.record(tx, { actor, action: 'work.released', subject });
    });
  }

  private async setAside(tx: Tx, worker: string, id: string): Promise<void> {
    const [attempts, retryAt, subject] = [MAX_CRASHES, this.clock.now(), workSubject(worker, id)];
    await tx
      .getRepository(WorkFailureEntity)
      .upsert({ worker, rowId: id, attempts, error: SET_ASIDE, retryAt, setAside: true }, [
        'worker',
        'rowId',
      ]);
    await this.findings.raise(tx, { kind: KIND, subject, parameters: { worker, attempts } });
    await this.audit.record(tx, { actor: SYSTEM, action: 'work.set-aside', subject });
  }
}
