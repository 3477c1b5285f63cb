import { Inject, Injectable } from '@nestjs/common';
import { ArrayContains, IsNull } from 'typeorm';
import type { z } from 'zod';
import type { NewUser, Page, Paging, Role, UserChange, user } from '../../contract/index.js';
import { AuditTrail, SYSTEM } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { selectList } from '../../platform/database/entities.js';
import { lockUntilCommit, row, type Tx } from '../../platform/database/sql.js';
import { mapPage, readPage } from '../../platform/http/paging.js';
import { RefusalError, found } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { sourceOf } from './callers.js';
import { requireKnown, storedScope } from './limits.rules.js';
import { hashPassword } from './passwords.js';
import { Sessions } from './sessions.service.js';
import { Tokens } from './tokens.service.js';
import { UserEntity } from './user.entity.js';

export type UserRow = z.input<typeof user>;

/** Who the OpenID provider says someone is. */
export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  readonly username: string;
  readonly displayName: string;
  readonly roles: Role[];
  readonly reporterIds: string[] | null;
}

/** The actor of a failed login. */
export const ANONYMOUS = 'anonymous';
const RESERVED_NAMES = [SYSTEM, ANONYMOUS, 'inbox'];

const COLUMNS = selectList(UserEntity, 'users');

/** Only an admin of all Melder can manage users, so a limited one does not count. */
export function hasActiveAdmin(tx: Tx): Promise<boolean> {
  return tx
    .getRepository(UserEntity)
    .existsBy({ roles: ArrayContains(['admin']), reporterIds: IsNull(), disabled: false });
}

/** A user without the password's hash. */
function view(user: UserEntity): UserRow {
  const { id, username, displayName, roles, reporterIds, disabled, createdAt, lastLoginAt } = user;
  return {
    id,
    username,
    displayName,
    roles,
    reporterIds,
    source: sourceOf(user),
    disabled,
    createdAt,
    lastLoginAt,
  };
}

const isActiveAdmin = ({ roles, reporterIds, disabled }: UserRow): boolean =>
  roles.includes('admin') && !reporterIds && !disabled;
const sorted = (roles: readonly Role[]): Role[] => [...new Set(roles)].sort();

@Injectable()
export class Users {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly sessions: Sessions,
    private readonly tokens: Tokens,
    private readonly clock: Clock,
  ) {}

  async list({ role, ...paging }: { role?: Role } & Paging): Promise<Page<UserRow>> {
    const list = {
      select: COLUMNS,
      from: 'users',
      where: [['? = ANY(roles)', role]],
      key: ['id'],
      order: 'ASC',
    } as const;
    return mapPage(await readPage<UserEntity>(this.database.manager, list, paging), view);
  }

  async find(username: string): Promise<UserRow | undefined> {
    const user = await this.database.manager.getRepository(UserEntity).findOneBy({ username });
    return user ? view(user) : undefined;
  }

  async create(actor: string, { password, ...given }: NewUser): Promise<UserRow> {
    requireKnown(given.reporterIds, this.reporterIds());
    const hash = await hashPassword(password);
    return this.database.transaction((tx) => this.insert(tx, actor, { ...given, hash }));
  }

  /** A new password or a disabling ends the user's sessions and tokens: either may mean that they were stolen. */
  async change(actor: string, id: string, { password, ...change }: UserChange): Promise<UserRow> {
    const hash = password === undefined ? undefined : await hashPassword(password);
    return this.database.transaction(async (tx) => {
      await lockUntilCommit(tx, 'users');
      const before = view(found(await tx.getRepository(UserEntity).findOneBy({ id })));
      if (
        before.source === 'oidc' &&
        (hash ?? change.roles ?? change.displayName ?? change.reporterIds !== undefined)
      ) {
        throw new RefusalError('wrong-state', {
          detail: "the OpenID provider manages this user's name, roles, Melder and password",
          de: 'Name, Rollen, Melder und Passwort dieses Benutzers verwaltet der OpenID-Anbieter. Bitte dort ändern.',
        });
      }
      // A Melder who has left the settings still has reports, so a user may keep it.
      requireKnown(change.reporterIds, [...new Set([...this.reporterIds(), ...(before.reporterIds ?? [])])]);
      const after = await this.update(tx, actor, before, { ...change, hash });
      if (isActiveAdmin(before) && !(await hasActiveAdmin(tx))) throw new RefusalError('last-admin');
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
    const { issuer, subject, displayName, roles, reporterIds } = identity;
    await lockUntilCommit(tx, 'users');
    const known = await tx.getRepository(UserEntity).findOneBy({ oidcIssuer: issuer, oidcSubject: subject });
    if (!known) return roles.length > 0 ? this.insert(tx, SYSTEM, identity) : undefined;
    const same =
      known.displayName === displayName &&
      known.roles.join() === sorted(roles).join() &&
      known.reporterIds?.join() === storedScope(reporterIds)?.join();
    return same ? view(known) : this.update(tx, SYSTEM, view(known), { displayName, roles, reporterIds });
  }

  private reporterIds(): string[] {
    return this.settings.reporters.map(({ id }) => id);
  }

  private async insert(
    tx: Tx,
    actor: string,
    given: Omit<NewUser, 'password'> & Partial<Identity> & { hash?: string },
  ): Promise<UserRow> {
    const { username, displayName = username, roles, reporterIds = null, hash, issuer, subject } = given;
    if (RESERVED_NAMES.includes(username)) throw new RefusalError('name-taken');
    const user = await row<UserEntity>(
      tx,
      `INSERT INTO users (username, display_name, roles, password_hash, oidc_issuer, oidc_subject, created_at, reporter_ids)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`,
      [
        username,
        displayName,
        sorted(roles),
        hash,
        issuer,
        subject,
        this.clock.now(),
        storedScope(reporterIds),
      ],
    );
    if (!user) throw new RefusalError('name-taken');
    const details = { roles: user.roles, limitedTo: user.reporterIds ?? undefined, source: sourceOf(user) };
    await this.audit.record(tx, {
      actor,
      action: 'user.created',
      subject: { type: 'user', id: username },
      details,
    });
    return view(user);
  }

  private async update(
    tx: Tx,
    actor: string,
    before: UserRow,
    {
      displayName = before.displayName,
      roles = before.roles,
      reporterIds = storedScope(before.reporterIds),
      disabled = before.disabled,
      hash,
    }: Omit<UserChange, 'password'> & { hash?: string },
  ): Promise<UserRow> {
    const changes = { displayName, roles: sorted(roles), reporterIds: storedScope(reporterIds), disabled };
    await tx.getRepository(UserEntity).update({ id: before.id }, { ...changes, passwordHash: hash });
    const user = { ...before, ...changes };
    const details = {
      roles: user.roles,
      limitedTo: user.reporterIds ?? undefined,
      disabled: user.disabled,
      passwordReset: hash !== undefined,
    };
    await this.audit.record(tx, {
      actor,
      action: 'user.changed',
      subject: { type: 'user', id: user.username },
      details,
    });
    return user;
  }
}
