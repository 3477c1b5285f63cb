import { writeFiles } from 'ibanwerk/files';
import { basename, dirname } from 'node:path';
import { backUp, encryptionFor } from '../../../../server/src/index.js';
import type { ConfigOptions } from '../../options/config.js';
import { commandActor } from '../../runtime/actor.js';
import { withDatabase } from '../../runtime/with-service.js';
import { print } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly force?: boolean;
  readonly recipient?: readonly string[];
}

export async function runBackup(file: string, options: Options): Promise<void> {
  const encrypt = await encryptionFor(options.recipient ?? []);
  await withDatabase(options, async (dataSource) => {
    // It holds all personal data, so it is for its owner's eyes only.
    process.umask(0o077);
    const { result } = await writeFiles(dirname(file), options, async (output) =>
      encrypt(await output.create(basename(file)), (sink) => backUp(dataSource, sink, commandActor())),
    );
    const rows = result.tables.reduce((sum, table) => sum + table.rows, 0);
    print(`Wrote ${file}: ${rows} rows in ${result.tables.length} tables, as of ${result.createdAt}.`);
  });
}
