import type { Diagnosis } from '../../../../server/src/index.js';
import { Doctor } from '../../../../server/src/index.js';
import { DEFAULT_CONFIG, requireSettings, type ConfigOptions } from '../../options/config.js';
import { using } from '../../runtime/with-service.js';
import { Exit, print, printJson } from '../../terminal/output.js';

export interface Options extends ConfigOptions {
  readonly json?: boolean;
}

export async function runDoctor(options: Options): Promise<void> {
  const settings = await requireSettings(options);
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
}

function printDiagnosis({ name, status, message, remedy }: Diagnosis): void {
  const lead = `${status.padEnd(8)} ${name.padEnd(15)} `;
  const lines = [...message.split('\n'), ...(remedy ? [remedy] : [])];
  print(lead + lines.join(`\n${' '.repeat(lead.length)}`));
}
