import { Injectable } from '@nestjs/common';
import { IDEMPOTENCY_DAYS } from '../../contract/index.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { execute, lockUntilCommit, type Tx } from '../database/sql.js';
import { digest } from '../secrets.js';
import { ApiError } from './api-error.js';
import { IdempotencyKeyEntity } from './idempotency-key.entity.js';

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
   * Does `work` once per key. Its answer commits with it, and a second request with the key waits and gets that answer.
   * The answer is stored as JSON, and must hold no personal data.
   */
  async once<Answer extends object>(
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
      const keys = tx.getRepository(IdempotencyKeyEntity);
      const first = await keys.findOneBy({ keyDigest: key });
      if (first && !first.requestDigest.equals(body)) throw new ApiError('idempotency-key-reused');
      if (first) return { answer: first.response as Answer, replayed: true };
      const answer = await work(tx);
      await keys.insert({ keyDigest: key, requestDigest: body, response: answer, createdAt: now });
      return { answer, replayed: false };
    });
  }
}
