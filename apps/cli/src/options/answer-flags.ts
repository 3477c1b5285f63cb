import type { Command } from 'commander';
import { fileSource, type Limits } from 'ibanwerk/files';
import { Terms } from 'ibanwerk/ibanhin';
import type { Settings } from '../../../server/src/settings/index.js';
import { optionalSettings } from './config.js';

/** How long `convert` lets forwarded records wait, if neither a flag nor the settings say. */
export const DEFAULT_WAIT_DAYS = 14;

/** What `convert` and `collect` share. */
export interface AnswerFlags {
  readonly out: string;
  readonly terms?: string;
  readonly attention?: boolean;
  readonly config?: string;
  readonly strict?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function withAnswerFlags(command: Command): Command {
  return command
    .option('--out <dir>', 'the folder to write the files to', '.')
    .option('--terms <file>', "a template with the bank's terms for the cover note")
    .option('--attention', 'add a workbook of the records that need attention')
    .option(
      '--config <file>',
      'use the sections "conversion" and "limits" of this settings file, and the service\'s bank directory; flags override the settings',
    )
    .option('--strict', 'end with status 3 if a record gets no IBAN, or changes under --changed-only')
    .option('--force', 'replace files of the same name')
    .option('--json', 'print the result as JSON');
}

/** Reads settings only if `--config` names them. A settings file that happens to be in the folder must not change answers. */
export async function givenSettings({ config }: Pick<AnswerFlags, 'config'>): Promise<Settings | undefined> {
  return config === undefined ? undefined : optionalSettings({ config });
}

export async function answerOptions(
  flags: AnswerFlags,
  settings: Settings | undefined,
): Promise<{ now: Date; terms?: Terms; attention?: boolean; limits?: Limits }> {
  const terms = flags.terms ?? settings?.conversion.terms;
  return {
    now: new Date(),
    terms: terms === undefined ? undefined : await Terms.load(fileSource(terms)),
    attention: flags.attention ?? settings?.conversion.attention,
    limits: settings?.limits,
  };
}
