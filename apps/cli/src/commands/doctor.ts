import type { Command } from 'commander';
import type { Diagnosis } from '../../../server/src/operation/doctor.js';
import { DEFAULT_CONFIG, configOption, requireSettings, type ConfigOptions } from '../service/config.js';
import { using } from '../service/with-service.js';
import { Exit, print, printJson } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check settings, database, folders, directory, key and SFTP login; sends nothing')
    .addOption(configOption())
    .option('--json', 'print the checks as JSON')
    .action(async (options: ConfigOptions & { json?: boolean }) => {
      const settings = await requireSettings(options);
      const { Doctor } = await import('../../../server/src/operation/doctor.js');
      const checks: Diagnosis[] = [];
      const note = (diagnosis: Diagnosis): void => {
        checks.push(diagnosis);
        if (!options.json) printDiagnosis(diagnosis);
      };

      note({ name: 'settings', status: 'ok', message: options.config || DEFAULT_CONFIG });
      await using(
        () => Promise.resolve(new Doctor(settings, process.env)),
        async (doctor) => {
          for await (const diagnosis of doctor.examine()) note(diagnosis);
        },
      );
      if (options.json) printJson({ checks });
      if (checks.some(({ status }) => status !== 'ok')) process.exitCode = Exit.attention;
    });
}

function printDiagnosis({ name, status, message, remedy }: Diagnosis): void {
  const lead = `${status.padEnd(8)} ${name.padEnd(15)} `;
  const lines = [...message.split('\n'), ...(remedy ? [remedy] : [])];
  print(lead + lines.join(`\n${' '.repeat(lead.length)}`));
}
