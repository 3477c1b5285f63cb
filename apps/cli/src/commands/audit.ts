import { InvalidArgumentError, type Command } from 'commander';
import { configOption, type ConfigOptions } from '../service/config.js';
import { withService } from '../service/with-service.js';
import { Exit, print, printJson } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('audit')
    .description('check the audit trail')
    .command('verify')
    .description('check the hash chain, and print its head hash to keep elsewhere')
    .option('--head <hash>', 'a head hash kept earlier, which must still be in the chain', parseHash)
    .addOption(configOption())
    .option('--json', 'print the result as JSON')
    .action((options: ConfigOptions & { head?: string; json?: boolean }) =>
      withService(options, async (service) => {
        const { AuditTrail } = await import('../../../server/src/audit/audit-trail.js');
        const result = await service.get(AuditTrail).verify(options.head);
        if (options.json) printJson(result);
        else if (!result.intact) print(`The audit trail is BROKEN: ${result.fault}.`);
        else print(`The audit trail is intact.\nentries: ${result.entries}\nhead: ${result.head ?? 'none'}`);
        if (!result.intact) process.exitCode = Exit.attention;
      }),
    );
}

function parseHash(text: string): string {
  const hash = text.trim().toLowerCase();
  if (!/^[\da-f]{64}$/.test(hash)) throw new InvalidArgumentError('Expected 64 hexadecimal digits.');
  return hash;
}
