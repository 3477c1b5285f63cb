import type { Command } from 'commander';
import type { Options } from './run.js';

const append = (path: string, before: string[] = []): string[] => [...before, path];

export function register(program: Command): void {
  program
    .command('verify')
    .summary('check the DFÜ signatures of a file')
    .description(
      'Checks the A003 and A004 signatures of a file, and says who signed and what the signatures do not cover. Ends with status 3 unless all signatures are valid.',
    )
    .argument('<file>', 'the file as it was signed')
    .requiredOption('--signature <file>', 'the signature file (EU-Datei); may be repeated', append)
    .requiredOption('--key <file...>', "the signers' public key files (INI or PUB)")
    .option('--json', 'print the result as JSON')
    .action(async (path: string, options: Options) => (await import('./run.js')).verify(path, options));
}
