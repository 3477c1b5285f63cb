import { Inject, Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, one } from '../../platform/database/sql.js';
import { RefusalError } from '../../platform/refusal.js';
import { digest } from '../../platform/secrets.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { LoginAttemptEntity } from './login-attempt.entity.js';

/**
 * What is counted, and its limit as a multiple of `access.loginAttempts`. An attempt that one counter refuses does not
 * reach the next, so a single address cannot lock a user out for the others.
 */
const COUNTERS = [
  { of: ['name', 'address'], factor: 1 },
  { of: ['address'], factor: 20 },
  { of: ['name'], factor: 4 },
] as const;

interface Attempt {
  readonly name: string;
  readonly address: string;
}

/** Counts password attempts in the database, for all nodes together. Unknown names are counted like known ones. */
@Injectable()
export class Throttle {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /**
   * An attempt is counted before its password is checked, so that parallel attempts cannot pass the limit.
   * A right password resets the counter of its name and address, and is taken off the other two.
   */
  async attempt(attempt: Attempt, check: () => Promise<boolean>): Promise<boolean> {
    // Hashed, since people type their password into the field for the name.
    const counters = COUNTERS.map(({ of, factor }) => ({
      key: digest(JSON.stringify(of.map((part) => [part, attempt[part]]))),
      limit: factor * this.settings.access.loginAttempts,
    }));
    for (const { key, limit } of counters) await this.count(key, limit);
    if (!(await check())) return false;
    const attempts = this.database.manager.getRepository(LoginAttemptEntity);
    for (const [index, { key }] of counters.entries())
      await attempts.update({ digest: key }, { count: index === 0 ? 0 : () => 'count - 1' });
    return true;
  }

  async dropExpired(): Promise<void> {
    await execute(this.database.manager, 'DELETE FROM login_attempts WHERE expires_at <= $1', [
      this.clock.now(),
    ]);
  }

  private async count(key: Buffer, limit: number): Promise<void> {
    const now = this.clock.now();
    const { count, until } = await one<{ count: number; until: Date }>(
      this.database.manager,
      `INSERT INTO login_attempts AS kept VALUES ($1, 1, $3) ON CONFLICT (digest) DO UPDATE SET
         count = CASE WHEN kept.expires_at > $2 AND kept.count > 0 THEN kept.count + 1 ELSE 1 END,
         expires_at = CASE WHEN kept.expires_at > $2 AND kept.count > 0 THEN kept.expires_at ELSE $3 END
       RETURNING count, expires_at AS until`,
      [key, now, new Date(now.getTime() + this.settings.access.lockTime)],
    );
    if (count <= limit) return;
    throw new RefusalError('throttled', {
      retryAfterSeconds: Math.ceil((until.getTime() - now.getTime()) / 1000),
    });
  }
}
