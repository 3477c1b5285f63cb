import { UsageError } from 'ibanwerk/files';
import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import {
  newUser,
  RefusalError,
  user,
  userChange,
  Users,
  type UserRow,
} from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { print, printJson, printNote } from '../../terminal/output.js';
import { readPassword } from '../../terminal/password-input.js';

export interface PasswordOptions extends ConfigOptions {
  readonly generate?: boolean;
}

const summary = ({ username, roles, reporterIds, source, disabled }: UserRow): string =>
  `${username}: ${roles.join(', ') || 'no role'} (${source}${disabled ? ', disabled' : ''})` +
  (reporterIds ? `, limited to ${reporterIds.join(', ') || 'no Melder'}` : '');

function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new UsageError(
    result.error.issues.map(({ path, message }) => `${String(path[0])}: ${message}`).join('\n'),
  );
}

async function withUsers<T>(options: ConfigOptions, work: (users: Users) => Promise<T>): Promise<T> {
  try {
    return await withService(options, (service) => work(service.get(Users)));
  } catch (error) {
    throw error instanceof RefusalError ? new UsageError(error.message) : error;
  }
}

/** A generated password is the only thing on standard output, and appears only once it is set. */
async function withPassword(
  { generate }: PasswordOptions,
  work: (password: string) => Promise<void>,
): Promise<void> {
  const password = generate ? randomBytes(15).toString('base64url') : await readPassword();
  await work(password);
  if (generate) print(password);
}

export function addUser(
  username: string,
  options: PasswordOptions & { role: string[]; reporter?: string[]; displayName?: string },
): Promise<void> {
  return withPassword(options, async (password) => {
    const given = checked(newUser, {
      username,
      password,
      roles: options.role,
      reporterIds: options.reporter,
      displayName: options.displayName,
    });
    printNote(`Added ${summary(await withUsers(options, (users) => users.create(commandActor(), given)))}`);
  });
}

export function setPassword(username: string, options: PasswordOptions): Promise<void> {
  return withPassword(options, (password) => changeUser(username, { password }, options));
}

export async function changeUser(username: string, given: object, options: ConfigOptions): Promise<void> {
  const change = checked(userChange, given);
  const changed = await withUsers(options, async (users) => {
    const known = await users.find(username.toLowerCase());
    if (!known) throw new UsageError(`There is no user ${username}. "ibanwerk users list" shows them.`);
    return users.change(commandActor(), known.id, change);
  });
  printNote(`Changed ${summary(changed)}`);
}

export async function listUsers(options: ConfigOptions & { json?: boolean }): Promise<void> {
  const { items } = await withUsers(options, (users) => users.list({ limit: 2 ** 31 }));
  if (options.json) printJson(user.array().parse(items));
  else if (items.length === 0)
    printNote('There are no users. Add the first with "ibanwerk users add NAME --role admin".');
  else print(items.map(summary).join('\n'));
}
