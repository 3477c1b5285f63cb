import { Inject, Injectable } from '@nestjs/common';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../platform/http/caller.js';
import { RefusalError } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { hashPassword, verifyPassword } from './passwords.js';
import { Sessions, type SessionCaller } from './sessions.service.js';
import { Throttle } from './throttle.service.js';
import { UserEntity } from './user.entity.js';
import { ANONYMOUS } from './users.service.js';

/** Matches the user only while the password that was checked is still theirs, and they are not disabled. */
type Account = { readonly id: string; readonly passwordHash: string; readonly disabled: false };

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
    if (!account) throw new RefusalError('login-failed');
    await this.sessions.dropExpired();
    await this.throttle.dropExpired();
    return this.database.transaction(async (tx) => {
      // An admin may have reset the password while it was being checked.
      const valid = await tx
        .getRepository(UserEntity)
        .findOne({ where: account, lock: { mode: 'pessimistic_write' } });
      if (!valid) throw new RefusalError('login-failed');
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
      throw new RefusalError('wrong-state', {
        detail: 'your password is managed by the OpenID provider',
        de: 'Ihr Passwort verwaltet der OpenID-Anbieter. Bitte ändern Sie es dort.',
      });
    const account = await this.check(username, current, address);
    if (!account) throw new RefusalError('wrong-password');
    const hash = await hashPassword(password);
    await this.database.transaction(async (tx) => {
      const { affected } = await tx.getRepository(UserEntity).update(account, { passwordHash: hash });
      if (!affected) throw new RefusalError('wrong-password');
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
    const user = await manager.getRepository(UserEntity).findOneBy({ username: name });
    const account: Account | undefined =
      user?.passwordHash && !user.disabled
        ? { id: user.id, passwordHash: user.passwordHash, disabled: false }
        : undefined;
    const right = await this.throttle.attempt({ name, address }, () =>
      verifyPassword(password, account?.passwordHash ?? null),
    );
    if (right) return account;
    // An unknown name could be anything, and the trail cannot be erased.
    const subject = user ? { type: 'user', id: name } : undefined;
    await this.audit.record(manager, { actor: ANONYMOUS, action: 'login.failed', subject });
    return undefined;
  }
}
