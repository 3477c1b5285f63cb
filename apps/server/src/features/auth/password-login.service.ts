import { Inject, Injectable } from '@nestjs/common';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { execute, row } from '../../platform/database/sql.js';
import { ApiError } from '../../platform/http/api-error.js';
import type { Caller } from '../../platform/http/caller.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { hashPassword, verifyPassword } from './passwords.js';
import { Sessions, type SessionCaller } from './sessions.service.js';
import { Throttle } from './throttle.service.js';
import { ANONYMOUS } from './users.service.js';

interface Account {
  readonly id: string;
  readonly hash: string;
}

const UNCHANGED = 'id = $1 AND password_hash = $2 AND NOT disabled';

@Injectable()
export class PasswordLogin {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly sessions: Sessions,
    private readonly throttle: Throttle,
  ) {}

  async logIn(username: string, password: string, address: string): Promise<SessionCaller> {
    const account =
      this.settings.access.passwordLogin && (await this.check(username.toLowerCase(), password, address));
    if (!account) throw new ApiError('login-failed');
    await this.sessions.dropExpired();
    await this.throttle.dropExpired();
    return this.database.transaction(async (tx) => {
      // An admin may have reset the password while it was being checked.
      const valid = await row(tx, `SELECT FROM users WHERE ${UNCHANGED} FOR UPDATE`, [
        account.id,
        account.hash,
      ]);
      if (!valid) throw new ApiError('login-failed');
      return this.sessions.start(tx, account.id);
    });
  }

  async change(
    caller: Caller,
    { current, password }: { current: string; password: string },
    address: string,
  ): Promise<void> {
    const { username, userId, source, sessionSecret } = caller;
    if (source !== 'local')
      throw new ApiError('wrong-state', { detail: 'the OpenID provider keeps your password' });
    const account = await this.check(username, current, address);
    if (!account) throw new ApiError('wrong-password');
    const hash = await hashPassword(password);
    await this.database.transaction(async (tx) => {
      const sql = `UPDATE users SET password_hash = $3 WHERE ${UNCHANGED}`;
      if (!(await execute(tx, sql, [userId, account.hash, hash]))) throw new ApiError('wrong-password');
      await this.sessions.endAll(tx, userId, sessionSecret);
      await this.audit.record(tx, {
        actor: username,
        action: 'password.changed',
        subject: { type: 'user', id: username },
      });
    });
  }

  private async check(name: string, password: string, address: string): Promise<Account | undefined> {
    const { manager } = this.database;
    const account = await row<Account>(
      manager,
      'SELECT id, password_hash AS hash FROM users WHERE username = $1 AND password_hash IS NOT NULL AND NOT disabled',
      [name],
    );
    const right = await this.throttle.attempt({ name, address }, () =>
      verifyPassword(password, account?.hash ?? null),
    );
    if (right) return account;
    // An unknown name could be anything, and the trail cannot be erased.
    const subject = account && { type: 'user', id: name };
    await this.audit.record(manager, { actor: ANONYMOUS, action: 'login.failed', subject });
    return undefined;
  }
}
