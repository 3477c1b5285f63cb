import { InvalidArgumentError, type Command } from 'commander';
import type { DemoOptions } from './run.js';

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0 to 65535.');
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('run the whole service on invented data, against a sandbox that plays the BZSt')
    .option('--once', 'end after one round, and do not keep serving')
    .option(
      '--folder <dir>',
      "the folder for the demo's files; each start deletes the data of the last demo (default: ./ibanwerk-demo)",
    )
    .option(
      '--port <number>',
      'the port of the review UI; if it is in use, a free port is chosen',
      port,
      8080,
    )
    .action(async (options: DemoOptions) => (await import('./run.js')).runDemo(options));
}
