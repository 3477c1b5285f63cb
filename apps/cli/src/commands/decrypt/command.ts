import type { Command } from 'commander';
import type { Options } from './run.js';

export function register(program: Command): void {
  program
    .command('decrypt')
    .summary('open an encrypted DFÜ file')
    .description("Decrypts a DFÜ file of version V001 with its recipient's private key.")
    .argument('<file>', 'the encrypted file')
    .requiredOption('--key <file>', 'the private RSA key, as PEM or JWK')
    .requiredOption('--out <file>', 'where the content goes')
    .option('--password-file <file>', 'holds the password of an encrypted PEM; else it is asked for')
    .option('--force', 'replace a file of the same name')
    .option('--json', 'print the result as JSON')
    .action(async (path: string, options: Options) => (await import('./run.js')).decrypt(path, options));
}
