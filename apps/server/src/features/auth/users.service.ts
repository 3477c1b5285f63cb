import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { NewUser, Page, Paging, Role, UserChange, user } from '../../contract/index.js';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { lockUntilCommit, one, row, type Tx } from '../../platform/database/sql.js';
import { ApiError, found } from '../../platform/http/api-error.js';
import { SOURCE_COLUMN } from '../../platform/http/caller.js';
import { readPage } from '../../platform/http/paging.js';
import { hashPassword } from './passwords.js';
import { Sessions } from './sessions.service.js';
import { Tokens } from './tokens.service.js';

export type UserRow = z.input<typeof user>;

/** Who the OpenID provider says someone is. */
export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  readonly username: string;
  readonly displayName: string;
  readonly roles: Role[];
}

/** The actor of a failed login. */
export const ANONYMOUS = 'anonymous';
const RESERVED_NAMES = [SYSTEM, ANONYMOUS, 'inbox'];

const COLUMNS = `id, username, display_name AS "displayName", roles, ${SOURCE_COLUMN}, disabled,
  created_at AS "createdAt", last_login_at AS "lastLoginAt"`;

export const ANY_ADMIN = "SELECT FROM users WHERE 'admin' = ANY(roles) AND NOT disabled";

const isActiveAdmin = ({ roles, disabled }: UserRow): boolean => roles.includes('admin') && !disabled;
const sorted = (roles: readonly Role[]): Role[] => [...new Set(roles)].sort();

@Injectable()
export class Users {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly sessions: Sessions,
    private readonly tokens: Tokens,
    private readonly clock: Clock,
  ) {}

  list({ role, ...paging }: { role?: Role } & Paging): Promise<Page<UserRow>> {
    return readPage(
      this.database.manager,
      { select: COLUMNS, from: 'users', where: [['? = ANY(roles)', role]], key: ['id'], order: 'ASC' },
      paging,
    );
  }

  find(username: string): Promise<UserRow | undefined> {
    return row(this.database.manager, `SELECT ${COLUMNS} FROM users WHERE username = $1`, [username]);
  }

  async create(actor: string, { password, ...given }: NewUser): Promise<UserRow> {
    const hash = await hashPassword(password);
    return this.database.transaction((tx) => this.insert(tx, actor, { ...given, hash }));
  }

  /** A new password or a disabling ends the user's sessions and tokens: either may mean that they were stolen. */
  async change(actor: string, id: string, { password, ...change }: UserChange): Promise<UserRow> {
    const hash = password === undefined ? undefined : await hashPassword(password);
    return this.database.transaction(async (tx) => {
      await lockUntilCommit(tx, 'users');
      const before = found(await row<UserRow>(tx, `SELECT ${COLUMNS} FROM users WHERE id = $1`, [id]));
      if (before.source === 'oidc' && (hash ?? change.roles ?? change.displayName)) {
        throw new ApiError('wrong-state', {
          detail: "the OpenID provider keeps this user's name, roles and password",
        });
      }
      const after = await this.update(tx, actor, id, { ...change, hash });
      if (isActiveAdmin(before) && !(await row(tx, ANY_ADMIN))) throw new ApiError('last-admin');
      if (hash ?? change.disabled) {
        await this.sessions.endAll(tx, id);
        await this.tokens.revokeAll(tx, id);
      }
      return after;
    });
  }

  /**
   * Brings a single sign-on user up to date, or adds one who has a role. They are known by issuer and subject;
   * a name that is taken never leads into the other account.
   */
  async synchronize(tx: Tx, identity: Identity): Promise<UserRow | undefined> {
    const { issuer, subject, displayName, roles } = identity;
    await lockUntilCommit(tx, 'users');
    const sql = `SELECT ${COLUMNS} FROM users WHERE oidc_issuer = $1 AND oidc_subject = $2`;
    const known = await row<UserRow>(tx, sql, [issuer, subject]);
    if (!known) return roles.length > 0 ? this.insert(tx, SYSTEM, identity) : undefined;
    const same = known.displayName === displayName && known.roles.join() === sorted(roles).join();
    return same ? known : this.update(tx, SYSTEM, known.id, { displayName, roles });
  }

  private async insert(
    tx: Tx,
    actor: string,
    given: Omit<NewUser, 'password'> & Partial<Identity> & { hash?: string },
  ): Promise<UserRow> {
    const { username, displayName = username, roles, hash, issuer, subject } = given;
    if (RESERVED_NAMES.includes(username)) throw new ApiError('name-taken');
    const user = await row<UserRow>(
      tx,
      `INSERT INTO users (username, display_name, roles, password_hash, oidc_issuer, oidc_subject, created_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`,
      [username, displayName, sorted(roles), hash, issuer, subject, this.clock.now()],
    );
    if (!user) throw new ApiError('name-taken');
    const details = { roles: user.roles, source: user.source };
    await this.audit.record(tx, {
      actor,
      action: 'user.created',
      subject: { type: 'user', id: username },
      details,
    });
    return user;
  }

  private async update(
    tx: Tx,
    actor: string,
    id: string,
    { displayName, roles, disabled, hash }: Omit<UserChange, 'password'> & { hash?: string },
  ): Promise<UserRow> {
    const user = await one<UserRow>(
      tx,
      `UPDATE users SET display_name = coalesce($2, display_name), roles = coalesce($3, roles),
         disabled = coalesce($4, disabled), password_hash = coalesce($5, password_hash)
       WHERE id = $1 RETURNING ${COLUMNS}`,
      [id, displayName, roles && sorted(roles), disabled, hash],
    );
    const details = { roles: user.roles, disabled: user.disabled, passwordReset: hash !== undefined };
    await this.audit.record(tx, {
      actor,
      action: 'user.changed',
      subject: { type: 'user', id: user.username },
      details,
    });
    return user;
  }
}
