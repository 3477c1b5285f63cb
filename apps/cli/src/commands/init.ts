import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { writeFiles } from 'ibanwerk/files';
import { DEFAULT_CONFIG, configOption, type ConfigOptions } from '../service/config.js';
import { print } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a settings file in which every key is explained')
    .addOption(configOption())
    .option('--force', 'replace the file if it exists')
    .action(async (options: ConfigOptions & { force?: boolean }) => {
      const { settingsTemplate } = await import('../../../server/src/settings/template.js');
      const file = options.config || DEFAULT_CONFIG;
      await writeFiles(dirname(file), options, async (output) => {
        await (await output.create(basename(file))).write(settingsTemplate());
      });
      print(`Wrote ${file}. Edit it, check it with "ibanwerk doctor", and start with "ibanwerk serve".`);
    });
}
