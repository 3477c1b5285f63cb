import { Inject, Injectable } from '@nestjs/common';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, one, row, type Tx } from '../../platform/database/sql.js';
import { CALLER_COLUMNS, USE_PRECISION_MS, type Caller } from '../../platform/http/caller.js';
import { deriveSecret, digest, newSecret } from '../../platform/secrets.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Cookie } from './cookies.js';

export type SessionCaller = Caller & { readonly sessionSecret: string };

export function csrfTokenOf(sessionSecret: string): string {
  return deriveSecret(sessionSecret, 'csrf');
}

/** Sessions live in the database, so that any node knows them and a logout holds on all. */
@Injectable()
export class Sessions {
  readonly cookie: Cookie;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {
    this.cookie = new Cookie('ibanwerk-session', settings.access, { sameSite: 'strict' });
  }

  async start(tx: Tx, userId: string): Promise<SessionCaller> {
    const sessionSecret = newSecret();
    const now = this.clock.now();
    const caller = await one<Caller>(
      tx,
      `UPDATE users SET last_login_at = $2 WHERE id = $1 RETURNING ${CALLER_COLUMNS}, roles`,
      [userId, now],
    );
    await execute(tx, 'INSERT INTO sessions VALUES ($1, $2, $3, $3)', [digest(sessionSecret), userId, now]);
    await this.audit.record(tx, {
      actor: caller.username,
      action: 'login.succeeded',
      details: { source: caller.source },
    });
    return { ...caller, sessionSecret };
  }

  /** The user's roles are read each time, so a change holds at once. */
  async find(
    sessionSecret: string,
    { keepAlive }: { keepAlive: boolean },
  ): Promise<SessionCaller | undefined> {
    const { manager } = this.database;
    const key = digest(sessionSecret);
    const now = this.clock.now();
    const found = await row<Caller & { lastUsedAt: Date }>(
      manager,
      `SELECT ${CALLER_COLUMNS}, users.roles, last_used_at AS "lastUsedAt"
       FROM sessions JOIN users ON users.id = user_id
       WHERE digest = $1 AND sessions.created_at > $2 AND last_used_at > $3 AND NOT disabled`,
      [key, ...this.limits()],
    );
    if (found && keepAlive && now.getTime() - found.lastUsedAt.getTime() > USE_PRECISION_MS) {
      await execute(manager, 'UPDATE sessions SET last_used_at = $2 WHERE digest = $1', [key, now]);
    }
    return found && { ...found, sessionSecret };
  }

  end({ username, sessionSecret = '' }: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await execute(tx, 'DELETE FROM sessions WHERE digest = $1', [digest(sessionSecret)]);
      await this.audit.record(tx, { actor: username, action: 'login.ended' });
    });
  }

  async endAll(tx: Tx, userId: string, except: string = ''): Promise<void> {
    await execute(tx, 'DELETE FROM sessions WHERE user_id = $1 AND digest <> $2', [userId, digest(except)]);
  }

  async dropExpired(): Promise<void> {
    const sql = 'DELETE FROM sessions WHERE created_at <= $1 OR last_used_at <= $2';
    await execute(this.database.manager, sql, this.limits());
  }

  private limits(): Date[] {
    const { sessionTime, idleTime } = this.settings.access;
    return [sessionTime, idleTime].map((time) => new Date(this.clock.now().getTime() - time));
  }
}
