import { Injectable, type OnModuleInit } from '@nestjs/common';
import { EventEmitter, once } from 'node:events';
import PgBoss from 'pg-boss';
import { Database } from '../database/database.js';
import { explainDenial } from '../database/denial.js';
import { execute, rows, type Tx } from '../database/sql.js';

/** Scheduled jobs have a lane of their own, so that a long conversion does not hold up a poll. */
export const LANES = ['jobs', 'work'] as const;
export type Lane = (typeof LANES)[number];

export interface Message {
  readonly worker: string;
  readonly id: string;
}

const POLL_MS = 1000;

/** The queue's statements are short. One that hangs, or whose node does, must not hold a message for ever. */
const DEADLINES =
  "SET LOCAL statement_timeout = '30s'; SET LOCAL idle_in_transaction_session_timeout = '30s'";

/** What pg-boss runs its statements on. */
const executorOn = (tx: Tx): PgBoss.Db => ({
  executeSql: async (sql, values) => ({ rows: (await rows(tx, sql, values)) ?? [] }),
});

/**
 * pg-boss, as a way to hand a row's id to whichever node is free. A message is a hint that may be lost or
 * come twice, so its retries, expiry and archive are not used.
 */
@Injectable()
export class Queue implements OnModuleInit {
  private readonly boss: PgBoss;
  private readonly arrivals = new EventEmitter().setMaxListeners(0);

  constructor(private readonly database: Database) {
    this.boss = new PgBoss({ db: executorOn(database.manager), supervise: false, schedule: false });
  }

  /** Without supervision and schedules, pg-boss starts nothing that would have to be stopped. */
  onModuleInit(): Promise<void> {
    return this.database.withLock('migrations', async () => {
      await this.boss
        .start()
        .catch(
          explainDenial(
            "The database's role may not make or use the queue's schema pgboss. To make it, it needs GRANT CREATE ON DATABASE",
          ),
        );
      // `short` keeps one waiting message for each key.
      for (const name of LANES) await this.boss.createQueue(name, { name, policy: 'short' });
    });
  }

  async send(lane: Lane, worker: string, ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    // In one order, or two nodes that send the same ids could deadlock. The priority keeps the given one.
    const messages = ids.map((id, at) => ({
      data: { worker, id },
      singletonKey: `${worker}:${id}`,
      priority: -at,
    }));
    messages.sort((a, b) => (a.singletonKey < b.singletonKey ? -1 : 1));
    const named = messages.map((message) => ({ name: lane, ...message }));
    await this.withDeadlines((tx) => this.boss.insert(named, { db: executorOn(tx) }));
    this.arrivals.emit(lane);
  }

  /** Not `boss.work`: it does not await its bookkeeping, so a lost connection there would end the process. */
  take(lane: Lane): Promise<Message | undefined> {
    return this.withDeadlines(async (tx) => {
      let query: Promise<unknown[]> | undefined;
      const db = {
        executeSql: async (sql: string, values: unknown[]) => ({
          rows: await (query = rows(tx, sql, values)),
        }),
      };
      const [message] = await this.boss.fetch<Message>(lane, { db });
      // `fetch` swallows the error of its query.
      await query;
      if (message) await this.boss.deleteJob(lane, message.id, { db });
      return message?.data;
    });
  }

  /** Waits until this node sends a message, or until it is time to look for messages of other nodes. */
  async idle(lane: Lane): Promise<void> {
    await once(this.arrivals, lane, { signal: AbortSignal.timeout(POLL_MS) }).catch(() => undefined);
  }

  wake(): void {
    for (const lane of LANES) this.arrivals.emit(lane);
  }

  private withDeadlines<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      await execute(tx, DEADLINES);
      return work(tx);
    });
  }
}
