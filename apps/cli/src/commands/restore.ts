import type { Command } from 'commander';
import { fileSource } from 'ibanwerk/files';
import { commandActor } from '../../../server/src/audit/actor.js';
import { configOption, type ConfigOptions } from '../service/config.js';
import { withDatabase } from '../service/with-service.js';
import { Exit, print, printWarning } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('restore')
    .description('load a backup into an unused database, embedded or external')
    .argument('<file>', 'written by "ibanwerk backup"')
    .addOption(configOption())
    .action((file: string, options: ConfigOptions) =>
      withDatabase(options, async (dataSource) => {
        const { restore } = await import('../../../server/src/backup/restore.js');
        const { manifest, audit } = await restore(dataSource, fileSource(file), commandActor());
        print(`Restored ${manifest.tables.length} tables as of ${manifest.createdAt}.`);
        printWarning(
          'What was sent to the BZSt after that time is unknown here, and would be sent again. ' +
            'See "Backup and restore" in docs/operations.md before you start the service.',
        );
        if (audit.intact) return;
        printWarning(`The audit trail in the backup is broken: ${audit.fault}.`);
        process.exitCode = Exit.attention;
      }),
    );
}
