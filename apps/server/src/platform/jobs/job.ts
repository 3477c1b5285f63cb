import type { Subject } from '../audit/audit-trail.js';
import type { Lock } from '../database/database.js';

/** The lock under which the work runs. Its signal also aborts when a shutdown can wait no longer. */
export interface WorkContext extends Lock {
  /** The work is done, but a person should look: `ibanwerk run` ends with status 3. */
  needsAttention(): void;
  /** What became of a file, once that is committed: `ibanwerk run` prints it. It never goes into a log. */
  tell(file: FileOutcome): void;
}

export interface FileOutcome {
  /** The customer, bank or Melder. Null for an upload that names none. */
  readonly owner: string | null;
  readonly name: string;
  /** In words: the counts, or why it was refused. */
  readonly outcome: string;
}

/** One step for one row. Rows spread over the nodes, and no two nodes work on the same. */
export interface Worker {
  readonly name: string;
  /** The ids of all rows that have this step due, read from the tables. The queue may lose an id, but this may not. */
  pending(): Promise<string[]>;
  /** May be called for a row that is finished already, and again after a crash at any point. */
  run(id: string, context: WorkContext): Promise<void>;
}

/** What findings and audit entries call a worker's step for one row. */
export const workSubject = (worker: string, id: string): Subject => ({ type: 'work', id: `${worker}:${id}` });

/** Runs on a schedule, on one node at a time. */
export interface Job {
  readonly name: string;
  readonly description: string;
  /** A cron expression in Europe/Berlin, or `off`. The setting `jobs.schedules` goes first. */
  readonly schedule: string;
  /** The steps that follow from it, in their order. */
  readonly workers?: readonly Worker[];
  run(context: WorkContext): Promise<void>;
}

export type JobOutcome = 'done' | 'attention' | 'failed';

export interface JobStatus {
  readonly name: string;
  readonly description: string;
  readonly schedule: string;
  /** Finish and outcome are null while it runs, and if its node died. */
  readonly lastRun: { startedAt: Date; finishedAt: Date | null; outcome: JobOutcome | null } | null;
  readonly lastSuccess: Date | null;
  readonly nextRun: Date | null;
  /** Whether a run is due or under way. */
  readonly pending: boolean;
}
