import type { Command } from 'commander';
import { configOption, type ConfigOptions } from '../../options/config.js';

export function register(program: Command): void {
  program
    .command('database')
    .description('set up an external PostgreSQL')
    .command('grant')
    .description(
      "as the tables' owner: migrate, and let another role run the service without owning the audit trail",
    )
    .argument('<role>', 'a role of PostgreSQL that owns nothing')
    .addOption(configOption())
    .action(async (role: string, options: ConfigOptions) => (await import('./run.js')).grant(role, options));
}
