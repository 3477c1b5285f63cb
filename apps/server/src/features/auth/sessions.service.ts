import { Inject, Injectable } from '@nestjs/common';
import { MoreThan, Not } from 'typeorm';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, type Tx } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { deriveSecret, digest, newSecret } from '../../platform/secrets.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { callerOf, USE_PRECISION_MS } from './callers.js';
import { Cookie } from './cookies.js';
import { SessionEntity } from './session.entity.js';
import { UserEntity } from './user.entity.js';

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
    const users = tx.getRepository(UserEntity);
    await users.update({ id: userId }, { lastLoginAt: now });
    const caller = callerOf(await users.findOneByOrFail({ id: userId }));
    await tx
      .getRepository(SessionEntity)
      .insert({ digest: digest(sessionSecret), userId, createdAt: now, lastUsedAt: now });
    await this.audit.record(tx, {
      actor: caller.username,
      action: 'login.succeeded',
      details: { source: caller.source },
    });
    return { ...caller, sessionSecret };
  }

  /** The user's roles and Melder are read each time, so a change holds at once. */
  async find(
    sessionSecret: string,
    { keepAlive }: { keepAlive: boolean },
  ): Promise<SessionCaller | undefined> {
    const { manager } = this.database;
    const sessions = manager.getRepository(SessionEntity);
    const key = { digest: digest(sessionSecret) };
    const [startedAfter, usedAfter] = this.limits();
    const session = await sessions.findOneBy({
      ...key,
      createdAt: MoreThan(startedAfter),
      lastUsedAt: MoreThan(usedAfter),
    });
    const user =
      session && (await manager.getRepository(UserEntity).findOneBy({ id: session.userId, disabled: false }));
    if (!session || !user) return undefined;
    const now = this.clock.now();
    if (keepAlive && now.getTime() - session.lastUsedAt.getTime() > USE_PRECISION_MS)
      await sessions.update(key, { lastUsedAt: now });
    return { ...callerOf(user), sessionSecret };
  }

  end({ username, sessionSecret = '' }: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await tx.getRepository(SessionEntity).delete({ digest: digest(sessionSecret) });
      await this.audit.record(tx, { actor: username, action: 'login.ended' });
    });
  }

  async endAll(tx: Tx, userId: string, except: string = ''): Promise<void> {
    await tx.getRepository(SessionEntity).delete({ userId, digest: Not(digest(except)) });
  }

  async dropExpired(): Promise<void> {
    const sql = 'DELETE FROM sessions WHERE created_at <= $1 OR last_used_at <= $2';
    await execute(this.database.manager, sql, this.limits());
  }

  /** A session is valid if it started after the first time, and was used after the second. */
  private limits(): [Date, Date] {
    const { sessionTime, idleTime } = this.settings.access;
    const now = this.clock.now().getTime();
    return [new Date(now - sessionTime), new Date(now - idleTime)];
  }
}
