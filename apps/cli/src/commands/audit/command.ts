import { InvalidArgumentError, type Command } from 'commander';
import { configOption } from '../../options/config.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('audit')
    .description('check the audit trail')
    .command('verify')
    .description('check the hash chain, and print its head hash to keep elsewhere')
    .option('--head <hash>', 'a head hash kept earlier, which must still be in the chain', parseHash)
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action(async (options: Options) => (await import('./run.js')).verify(options));
}

function parseHash(text: string): string {
  const hash = text.trim().toLowerCase();
  if (!/^[\da-f]{64}$/.test(hash)) throw new InvalidArgumentError('Expected 64 hexadecimal digits.');
  return hash;
}
