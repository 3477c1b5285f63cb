import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import { MAY, type NewToken, type Page, type Paging, type token } from '../../contract/index.js';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, one, row, type Tx } from '../../platform/database/sql.js';
import { ApiError, found } from '../../platform/http/api-error.js';
import { CALLER_COLUMNS, USE_PRECISION_MS, holdsAny, type Caller } from '../../platform/http/caller.js';
import { mapPage, readPage } from '../../platform/http/paging.js';
import { digest, newSecret } from '../../platform/secrets.js';

export type TokenRow = z.input<typeof token>;
type Stored = Omit<TokenRow, 'state'> & { revoked: boolean };

/** Lets secret scanners recognise a token. */
const PREFIX = 'ibw_';
const DAY_MS = 86_400_000;

const COLUMNS = `token.id, name, (SELECT username FROM users WHERE id = user_id) AS owner, roles,
  revoked_at IS NOT NULL AS revoked, created_at AS "createdAt", expires_at AS "expiresAt", last_used_at AS "lastUsedAt"`;

/**
 * A token acts as the user who made it, and nobody can make one for another. So it gives no one a second
 * identity with which to pass the four-eyes rule.
 */
@Injectable()
export class Tokens {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(
    caller: Caller,
    { name, roles, days }: NewToken,
  ): Promise<{ token: TokenRow; secret: string }> {
    if (!roles.every((role) => holdsAny(caller, [role, 'admin']))) {
      throw new ApiError('forbidden', { detail: 'a token can have only roles that you hold' });
    }
    const secret = PREFIX + newSecret();
    const now = this.clock.now();
    return this.database.transaction(async (tx) => {
      const stored = await one<Stored>(
        tx,
        `INSERT INTO api_tokens AS token (digest, user_id, name, roles, created_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6) RETURNING ${COLUMNS}`,
        [
          digest(secret),
          caller.userId,
          name,
          [...new Set(roles)],
          now,
          new Date(now.getTime() + days * DAY_MS),
        ],
      );
      const subject = { type: 'token', id: stored.id };
      await this.audit.record(tx, {
        actor: caller.username,
        action: 'token.created',
        subject,
        details: { roles: stored.roles, days },
      });
      return { token: this.withState(stored), secret };
    });
  }

  /** A token has those of its roles that its owner holds now. An admin holds all. */
  async find(secret: string): Promise<Caller | undefined> {
    const { manager } = this.database;
    const now = this.clock.now();
    const caller = await row<Caller & { lastUsedAt: Date | null }>(
      manager,
      `SELECT ${CALLER_COLUMNS}, token.id AS "tokenId", last_used_at AS "lastUsedAt",
         ARRAY(SELECT role FROM unnest(token.roles) role WHERE ARRAY[role, 'admin'] && users.roles) AS roles
       FROM api_tokens token JOIN users ON users.id = user_id
       WHERE digest = $1 AND revoked_at IS NULL AND expires_at > $2 AND NOT disabled`,
      [digest(secret), now],
    );
    if (caller && now.getTime() - (caller.lastUsedAt?.getTime() ?? 0) > USE_PRECISION_MS) {
      await execute(manager, 'UPDATE api_tokens SET last_used_at = $2 WHERE id = $1', [caller.tokenId, now]);
    }
    return caller;
  }

  async list(
    caller: Caller,
    { state, ...paging }: { state?: TokenRow['state'] } & Paging,
  ): Promise<Page<TokenRow>> {
    const stateOf =
      "CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= ? THEN 'expired' ELSE 'active' END";
    const where = [
      ['user_id = ?', holdsAny(caller, MAY.audit) ? undefined : caller.userId],
      [`${stateOf} = ?`, this.clock.now(), state],
    ] as const;
    const list = { select: COLUMNS, from: 'api_tokens token', where, key: ['id'], order: 'DESC' } as const;
    return mapPage(await readPage<Stored>(this.database.manager, list, paging), (stored) =>
      this.withState(stored),
    );
  }

  revoke(caller: Caller, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { revoked } = found(
        await row<{ revoked: Date | null }>(
          tx,
          'SELECT revoked_at AS revoked FROM api_tokens WHERE id = $1 AND (user_id = $2 OR $3) FOR UPDATE',
          [id, caller.userId, holdsAny(caller, MAY.administer)],
        ),
      );
      if (revoked) return;
      await execute(tx, 'UPDATE api_tokens SET revoked_at = $2 WHERE id = $1', [id, this.clock.now()]);
      await this.audit.record(tx, {
        actor: caller.username,
        action: 'token.revoked',
        subject: { type: 'token', id },
      });
    });
  }

  async revokeAll(tx: Tx, userId: string): Promise<void> {
    const sql = 'UPDATE api_tokens SET revoked_at = $2 WHERE user_id = $1 AND revoked_at IS NULL';
    await execute(tx, sql, [userId, this.clock.now()]);
  }

  private withState(stored: Stored): TokenRow {
    const state = stored.revoked ? 'revoked' : stored.expiresAt <= this.clock.now() ? 'expired' : 'active';
    return { ...stored, state };
  }
}
