import type { Command } from 'commander';
import { blzFileOption } from '../../options/blz-file.js';
import { configOption } from '../../options/config.js';
import { repeated } from '../../options/table-choice.js';
import type { BuildOptions } from './run.js';

export function register(program: Command): void {
  program
    .command('report')
    .description('make IBAN reports for the BZSt, without a database')
    .command('build')
    .description('check a table of reports and write it as ELMA files')
    .argument('<file>', 'CSV, xlsx or JSON Lines, plain or gzip')
    .addOption(configOption())
    .requiredOption('--out <dir>', 'the folder for the files')
    .option('--reporter <id>', 'the Melder, if the settings have several')
    .addOption(blzFileOption())
    .option('--sheet <name>', 'the sheet of a workbook to read')
    .option(
      '--column <role=header>',
      'the column for a field (IdNr, IBAN, BLZ, account, ...); may be repeated',
      repeated,
    )
    .option('--force', 'replace the lists of an earlier run')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, options: BuildOptions) => {
      const { reportBuild } = await import('./run.js');
      await reportBuild(file, options);
    });
}
