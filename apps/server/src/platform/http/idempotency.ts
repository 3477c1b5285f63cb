import { Injectable } from '@nestjs/common';
import { IDEMPOTENCY_DAYS } from '../../contract/index.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, lockUntilCommit, row, type Tx } from '../database/sql.js';
import { digest } from '../secrets.js';
import { ApiError } from './api-error.js';

interface KeyedRequest {
  readonly username: string;
  readonly key: string;
  /** After validation, which puts the keys of an object in the schema's order. */
  readonly body: unknown;
}

@Injectable()
export class Idempotency {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /**
   * The answer commits with the work, so a key is never used up without it. A twin that arrives meanwhile
   * waits, and gets the same answer. That is kept as JSON, and must hold no personal data.
   */
  async once<Answer>(
    request: KeyedRequest,
    work: (tx: Tx) => Promise<Answer>,
  ): Promise<{ answer: Answer; replayed: boolean }> {
    const key = digest(JSON.stringify([request.username, request.key]));
    const body = digest(JSON.stringify([request.key, request.body]));
    const now = this.clock.now();
    const expired =
      'DELETE FROM idempotency_keys WHERE created_at < $1::timestamptz - make_interval(days => $2)';
    await execute(this.database.manager, expired, [now, IDEMPOTENCY_DAYS]);

    return this.database.transaction(async (tx) => {
      await lockUntilCommit(tx, `idempotency ${key.toString('hex')}`);
      const sql = 'SELECT request_digest = $2 AS same, response FROM idempotency_keys WHERE key_digest = $1';
      const first = await row<{ same: boolean; response: Answer }>(tx, sql, [key, body]);
      if (first && !first.same) throw new ApiError('idempotency-key-reused');
      if (first) return { answer: first.response, replayed: true };
      const answer = await work(tx);
      await execute(tx, 'INSERT INTO idempotency_keys VALUES ($1, $2, $3, $4)', [
        key,
        body,
        JSON.stringify(answer),
        now,
      ]);
      return { answer, replayed: false };
    });
  }
}
