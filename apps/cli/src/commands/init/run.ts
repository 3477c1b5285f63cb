import { writeFiles } from 'ibanwerk/files';
import { basename, dirname, join } from 'node:path';
import {
  exchangeFolder,
  loadSettings,
  makeFolders,
  settingsTemplate,
} from '../../../../server/src/settings/index.js';
import { DEFAULT_CONFIG, type ConfigOptions } from '../../options/config.js';
import { print } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly force?: boolean;
}

export async function runInit(options: Options): Promise<void> {
  const file = options.config || DEFAULT_CONFIG;
  await writeFiles(dirname(file), options, async (output) => {
    await (await output.create(basename(file))).write(settingsTemplate());
  });
  print(`Wrote ${file}. Edit it, check it with "ibanwerk doctor", and start with "ibanwerk serve".`);
  const settings = await loadSettings(file);
  await makeFolders(settings);
  print(
    `Made the inbox and the outbox. A customer's files go into ${join(exchangeFolder(settings), 'inbox', 'conversions', '<customer>')}.`,
  );
}
