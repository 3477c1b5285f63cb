import { Option, type Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';
import type * as Actions from './run.js';

const ROLES = 'operator, reviewer, auditor or admin';

const actions = (): Promise<typeof Actions> => import('./run.js');
const generate = (): Option => new Option('--generate', 'generate the password, and print it');
const split = (list: string, before: string[] = []): string[] => [...before, ...list.split(',')];

export function register(program: Command): void {
  const users = program.command('users').description('manage who can log in, starting with the first admin');
  const forUser = (name: string, description: string): Command =>
    users
      .command(name)
      .description(description)
      .argument('<name>', 'the user name')
      .addOption(configOption());

  forUser('add', 'add a local user; the password is asked for, or read from standard input')
    .requiredOption('--role <roles>', `${ROLES}; separate several roles with commas`, split)
    .option('--reporter <ids>', 'limit the user to these Melder; separate several roles with commas', split)
    .option('--display-name <text>', 'the name that the UI shows')
    .addOption(generate())
    .action(async (name: string, options: Parameters<typeof Actions.addUser>[1]) =>
      (await actions()).addUser(name, options),
    );

  forUser('password', "set a new password, which ends the user's sessions and tokens")
    .addOption(generate())
    .action(async (name: string, options: Actions.PasswordOptions) =>
      (await actions()).setPassword(name, options),
    );

  forUser('roles', "replace a user's roles")
    .argument('<roles...>', ROLES, split)
    .action(async (name: string, roles: string[], options: ConfigOptions) =>
      (await actions()).changeUser(name, { roles }, options),
    );

  forUser('limit', 'limit a user and their tokens to some Melder, in place of any earlier limit')
    .argument('<reporters...>', 'the ids of the Melder, as in the settings', split)
    .action(async (name: string, reporterIds: string[], options: ConfigOptions) =>
      (await actions()).changeUser(name, { reporterIds }, options),
    );

  forUser(
    'unlimit',
    'let a user see all Melder again; their tokens keep the limits they were made with',
  ).action(async (name: string, options: ConfigOptions) =>
    (await actions()).changeUser(name, { reporterIds: null }, options),
  );

  for (const [command, description, disabled] of [
    ['disable', 'disable a user, and end their sessions and tokens', true],
    ['enable', 'enable a disabled user', false],
  ] as const) {
    forUser(command, description).action(async (name: string, options: ConfigOptions) =>
      (await actions()).changeUser(name, { disabled }, options),
    );
  }

  users
    .command('list')
    .description('list the users')
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action(async (options: ConfigOptions & { json?: boolean }) => (await actions()).listUsers(options));
}
