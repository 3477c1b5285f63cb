import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';

export function register(program: Command): void {
  program
    .command('database')
    .description('set up an external PostgreSQL')
    .command('grant')
    .description(
      'update the tables and grant another role the rights to run the service; run this as the owner of the tables',
    )
    .argument('<role>', 'a PostgreSQL role that owns no tables, so that it cannot change the audit trail')
    .addOption(configOption())
    .action(async (role: string, options: ConfigOptions) => (await import('./run.js')).grant(role, options));
}
