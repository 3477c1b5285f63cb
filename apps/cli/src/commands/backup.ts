import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { writeFiles } from 'ibanwerk/files';
import { commandActor } from '../../../server/src/audit/actor.js';
import { configOption, type ConfigOptions } from '../service/config.js';
import { withDatabase } from '../service/with-service.js';
import { print } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('backup')
    .description(
      'write the whole database, with its stored files, into one file; the service may keep running',
    )
    .argument('<file>', 'the file to write')
    .addOption(configOption())
    .option('--force', 'replace the file if it exists')
    .action((file: string, options: ConfigOptions & { force?: boolean }) =>
      withDatabase(options, async (dataSource) => {
        const { backUp } = await import('../../../server/src/backup/backup.js');
        // It holds all personal data, so it is for its owner's eyes only.
        process.umask(0o077);
        const { result } = await writeFiles(dirname(file), options, async (output) =>
          backUp(dataSource, await output.create(basename(file)), commandActor()),
        );
        const rows = result.tables.reduce((sum, table) => sum + table.rows, 0);
        print(`Wrote ${file}: ${rows} rows in ${result.tables.length} tables, as of ${result.createdAt}.`);
      }),
    );
}
