import { Inject, Injectable } from '@nestjs/common';
import { IsNull, MoreThan } from 'typeorm';
import type { z } from 'zod';
import { MAY, type NewToken, type Page, type Paging, type Role, type token } from '../../contract/index.js';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock, DAY_MS } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { selectList } from '../../platform/database/entities.js';
import type { Tx } from '../../platform/database/sql.js';
import { holdsAny, type Caller } from '../../platform/http/caller.js';
import { mapPage, readPage } from '../../platform/http/paging.js';
import { found, RefusalError } from '../../platform/refusal.js';
import { digest, newSecret } from '../../platform/secrets.js';
import { intersection, type Scope } from '../../platform/scope.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { ApiTokenEntity } from './api-token.entity.js';
import { callerOf, USE_PRECISION_MS } from './callers.js';
import { requireKnown, storedScope } from './limits.rules.js';
import { UserEntity } from './user.entity.js';

export type TokenRow = z.input<typeof token>;
type Stored = ApiTokenEntity & { readonly owner: string; readonly ownerScope: Scope };

/** Lets secret scanners recognise a token. */
const PREFIX = 'ibw_';

const COLUMNS = `${selectList(ApiTokenEntity, 'token')}, (SELECT username FROM users WHERE id = user_id) AS owner,
  (SELECT reporter_ids FROM users WHERE id = user_id) AS "ownerScope"`;

/**
 * The tokens that a caller may list or revoke. Unlimited holders of `roles` reach all, and others their own. A token
 * that is limited reaches only itself, since its owner's other tokens may serve other Melder.
 */
function reachOf(caller: Caller, roles: readonly Role[]): { userId?: string; id?: string } {
  if (!caller.scope && holdsAny(caller, roles)) return {};
  return { userId: caller.userId, ...(caller.scope && caller.tokenId && { id: caller.tokenId }) };
}

/**
 * A token acts as the user who made it, and nobody can make one for another. So it gives no one a second
 * identity with which to pass the four-eyes rule.
 */
@Injectable()
export class Tokens {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(
    caller: Caller,
    { name, roles, reporterIds, days }: NewToken,
  ): Promise<{ token: TokenRow; secret: string }> {
    if (!roles.every((role) => holdsAny(caller, [role, 'admin']))) {
      throw new RefusalError('forbidden', {
        detail: 'a token can have only roles that you hold',
        de: 'Ein Token kann nur Rollen haben, die Sie selbst besitzen. Bitte weniger Rollen wählen.',
      });
    }
    requireKnown(reporterIds, caller.scope ?? this.settings.reporters.map(({ id }) => id));
    const secret = PREFIX + newSecret();
    const now = this.clock.now();
    return this.database.transaction(async (tx) => {
      const stored = await tx.getRepository(ApiTokenEntity).save({
        digest: digest(secret),
        userId: caller.userId,
        name,
        roles: [...new Set(roles)],
        reporterIds: storedScope(reporterIds ?? caller.scope),
        createdAt: now,
        expiresAt: new Date(now.getTime() + days * DAY_MS),
        revokedAt: null,
        lastUsedAt: null,
      });
      const subject = { type: 'token', id: stored.id };
      await this.audit.record(tx, {
        actor: caller.username,
        action: 'token.created',
        subject,
        details: { roles: stored.roles, limitedTo: stored.reporterIds ?? undefined, days },
      });
      return { token: this.view({ ...stored, owner: caller.username, ownerScope: caller.scope }), secret };
    });
  }

  /** A token has those of its roles and Melder that its owner holds now. An admin holds all roles. */
  async find(secret: string): Promise<Caller | undefined> {
    const { manager } = this.database;
    const now = this.clock.now();
    const tokens = manager.getRepository(ApiTokenEntity);
    const token = await tokens.findOneBy({
      digest: digest(secret),
      revokedAt: IsNull(),
      expiresAt: MoreThan(now),
    });
    const user =
      token && (await manager.getRepository(UserEntity).findOneBy({ id: token.userId, disabled: false }));
    if (!token || !user) return undefined;
    if (now.getTime() - (token.lastUsedAt?.getTime() ?? 0) > USE_PRECISION_MS)
      await tokens.update({ id: token.id }, { lastUsedAt: now });
    const owner = callerOf(user);
    return {
      ...owner,
      tokenId: token.id,
      scope: intersection(token.reporterIds, owner.scope),
      roles: token.roles.filter((role) => holdsAny(owner, [role, 'admin'])),
    };
  }

  async list(
    caller: Caller,
    { state, ...paging }: { state?: TokenRow['state'] } & Paging,
  ): Promise<Page<TokenRow>> {
    const stateOf =
      "CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= ? THEN 'expired' ELSE 'active' END";
    const reach = reachOf(caller, MAY.audit);
    const where = [
      ['user_id = ?', reach.userId],
      ['id = ?', reach.id],
      [`${stateOf} = ?`, this.clock.now(), state],
    ] as const;
    const list = { select: COLUMNS, from: 'api_tokens token', where, key: ['id'], order: 'DESC' } as const;
    return mapPage(await readPage<Stored>(this.database.manager, list, paging), (stored) =>
      this.view(stored),
    );
  }

  revoke(caller: Caller, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const tokens = tx.getRepository(ApiTokenEntity);
      const where = { id, ...reachOf(caller, MAY.administer) };
      if (where.id !== id) throw new RefusalError('not-found');
      if (found(await tokens.findOne({ where, lock: { mode: 'pessimistic_write' } })).revokedAt) return;
      await tokens.update({ id }, { revokedAt: this.clock.now() });
      await this.audit.record(tx, {
        actor: caller.username,
        action: 'token.revoked',
        subject: { type: 'token', id },
      });
    });
  }

  async revokeAll(tx: Tx, userId: string): Promise<void> {
    await tx
      .getRepository(ApiTokenEntity)
      .update({ userId, revokedAt: IsNull() }, { revokedAt: this.clock.now() });
  }

  private view(stored: Stored): TokenRow {
    const { id, name, owner, roles, createdAt, expiresAt, lastUsedAt, revokedAt } = stored;
    const reporterIds = intersection(stored.reporterIds, stored.ownerScope);
    const state = revokedAt ? 'revoked' : expiresAt <= this.clock.now() ? 'expired' : 'active';
    return { id, name, owner, roles, reporterIds, createdAt, expiresAt, lastUsedAt, state };
  }
}
