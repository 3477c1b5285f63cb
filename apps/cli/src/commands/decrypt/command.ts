import type { Command } from 'commander';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('decrypt')
    .summary('open an encrypted DFÜ file')
    .description("Decrypts a DFÜ file of version V001 with its recipient's private key.")
    .argument('<file>', 'the encrypted file')
    .requiredOption('--key <file>', 'the private RSA key, as PEM or JWK')
    .requiredOption('--out <file>', 'the file to write the decrypted content to')
    .option(
      '--password-file <file>',
      'a file with the password of an encrypted PEM key (default: ask for it)',
    )
    .option('--force', 'replace a file of the same name')
    .option('--json', 'print the result as JSON')
    .action(async (path: string, options: Options) => (await import('./run.js')).decrypt(path, options));
}
