import { InvalidArgumentError, type Command } from 'commander';
import { configOption } from '../../options/config.js';
import { calendarDay, serviceCommand } from '../../options/service-command.js';
import type { EvidenceOptions } from './evidence.js';
import type { Options } from './run.js';

export function register(program: Command): void {
  const audit = program
    .command('audit')
    .description('check the audit trail, and make evidence for an auditor');

  audit
    .command('verify')
    .description(
      'check the hash chain, record the check, and print the last hash, which you should store in another place',
    )
    .option(
      '--head <hash>',
      'a last hash that you stored earlier; the check fails if the chain no longer has it',
      parseHash,
    )
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action(async (options: Options) => (await import('./run.js')).verify(options));

  serviceCommand(audit, 'evidence', 'write the evidence for a period: a zip with a German PDF and a workbook')
    .requiredOption('--from <day>', 'the first day, in Berlin (YYYY-MM-DD)', calendarDay)
    .requiredOption('--to <day>', 'the last day, which is included', calendarDay)
    .requiredOption('--out <file>', 'the zip file to write')
    .option('--reporter <id>', 'only this Melder')
    .option('--force', 'replace an existing file')
    .action(async (options: EvidenceOptions) => (await import('./evidence.js')).writeEvidence(options));
}

function parseHash(text: string): string {
  const hash = text.trim().toLowerCase();
  if (!/^[\da-f]{64}$/.test(hash)) throw new InvalidArgumentError('Expected 64 hexadecimal digits.');
  return hash;
}
