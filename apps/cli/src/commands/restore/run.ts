import { fileSource } from 'ibanwerk/files';
import { plainBackup, restore } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withDatabase } from '../../runtime/with-service.js';
import { Exit, print, printWarning } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly identity?: string;
}

export async function runRestore(file: string, options: Options): Promise<void> {
  const identity = options.identity === undefined ? undefined : fileSource(options.identity);
  const backup = await plainBackup(fileSource(file), identity);
  await withDatabase(options, async (dataSource) => {
    const { manifest, audit } = await restore(dataSource, backup, commandActor());
    print(`Restored ${manifest.tables.length} tables as of ${manifest.createdAt}.`);
    printWarning(
      'What was sent to the BZSt after that time is unknown here, and would be sent again. ' +
        'See "Backup and restore" in docs/operations.md before you start the service.',
    );
    if (audit.intact) return;
    printWarning(`The audit trail in the backup is broken: ${audit.fault}.`);
    process.exitCode = Exit.attention;
  });
}
