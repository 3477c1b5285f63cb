import { fileSource } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import { journalFolder, plainBackup, restore } from '../../../../server/src/index.js';
import { requireSettings, type ConfigOptions } from '../../options/config.js';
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
    printWarning(nextStep(journalFolder(await requireSettings(options))));
    if (audit.intact) return;
    printWarning(`The audit trail in the backup is broken: ${audit.fault}.`);
    process.exitCode = Exit.attention;
  });
}

function nextStep(journal: string): string {
  const step = existsSync(journal)
    ? `run "ibanwerk reports adopt", which reads the journal in ${journal}`
    : `run "ibanwerk reports adopt PATH" on the old installation's journal, since there is none in ${journal}`;
  return (
    'This database does not know what was sent to the BZSt after that time. It would send those reports again, and it would miss a change back to an earlier account. ' +
    `Before you start the service or import reports, ${step}. ` +
    "Then import a current full export, or each person's last row. " +
    'Do not import the files since the backup again: they would report old accounts again. See docs/operations/backup.md.'
  );
}
