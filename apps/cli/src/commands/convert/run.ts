import { Converter, describeEdition } from 'ibanwerk/accounts';
import { fileSource, writeFiles, type Output } from 'ibanwerk/files';
import type { ConversionResult, ConvertOptions, ForeignMode, Progress } from 'ibanwerk/ibanhin';
import { ChangeTable } from 'ibanwerk/ibanhin';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { convertAnyFile } from '../../../../server/src/standalone/convert-any-file.js';
import {
  answerOptions,
  DEFAULT_WAIT_DAYS,
  givenSettings,
  type AnswerFlags,
} from '../../options/answer-flags.js';
import { loadDirectory } from '../../options/blz-file.js';
import { interruptibly } from '../../runtime/signals.js';
import { Exit, print, printJson, printWarning } from '../../terminal/output.js';
import { ProgressBar } from '../../terminal/progress-bar.js';
import { counted, printCodes, printFirstProblems, printPaths } from '../../terminal/results.js';

export interface Flags extends AnswerFlags {
  readonly blzFile?: string;
  readonly ownBlz?: string[];
  readonly foreign?: ForeignMode;
  readonly waitDays?: number;
  readonly changes?: string;
}

const DAY_MS = 86_400_000;

export async function convert(file: string, flags: Flags): Promise<void> {
  const options = await optionsOf(flags);
  // If the file cannot be read, reading it will say why.
  const bar = new ProgressBar((await stat(file).catch(() => null))?.size ?? 0);
  const { result, paths } = await interruptibly((checkpoint) => {
    const onProgress = (progress: Progress): void => {
      checkpoint();
      bar.update(progress);
    };
    const work = (output: Output): Promise<ConversionResult> =>
      convertAnyFile(fileSource(file), output, { ...options, onProgress });
    return writeFiles(flags.out, flags, work).finally(() => bar.clear());
  });

  printFirstProblems(file, result);
  for (const path of result.absent.map((name) => join(flags.out, name))) {
    if (existsSync(path)) printWarning(`${path} is left from an earlier run, and is no part of this answer`);
  }
  if (flags.json) printJson(jsonOf(result, paths));
  else printSummary(result, paths, flags.out);
  if (flags.strict && result.refused > 0) process.exitCode = Exit.attention;
}

async function optionsOf(flags: Flags): Promise<ConvertOptions> {
  const settings = await givenSettings(flags);
  const common = await answerOptions(flags, settings);
  const ownBlz = flags.ownBlz ?? settings?.conversion.ownBlz ?? [];
  const changes = flags.changes ?? settings?.conversion.changes;
  const directory = await loadDirectory(flags.blzFile, common.limits);
  if (flags.foreign && ownBlz.length === 0)
    printWarning('without --own-blz every record is ours, so --foreign does nothing');
  for (const blz of ownBlz) {
    if (!directory.find(Number(blz))) printWarning(`the own BLZ ${blz} is not in the directory`);
  }

  const settingsWait = settings?.conversion.forwardingWait ?? DEFAULT_WAIT_DAYS * DAY_MS;
  const wait = flags.waitDays === undefined ? settingsWait : flags.waitDays * DAY_MS;
  return {
    ...common,
    converter: new Converter(directory),
    ownBlz,
    foreign: flags.foreign ?? settings?.conversion.foreign,
    forwarding: {
      id: randomBytes(6).toString('hex').toUpperCase(),
      deadline: new Date(common.now.getTime() + wait),
    },
    changes: changes === undefined ? undefined : await ChangeTable.load(fileSource(changes), common.limits),
  };
}

function jsonOf(result: ConversionResult, files: readonly string[]): object {
  const { records, codes, forwarded, unchanged, edition, problems, omittedProblems } = result;
  const { knowledge, ...directory } = edition;
  return { records, codes, files, forwarded, unchanged, knowledge, directory, problems, omittedProblems };
}

function printSummary(result: ConversionResult, paths: readonly string[], out: string): void {
  print(`${result.input.name}: ${counted(result.records, 'record')}`);
  print(`Knowledge: ${describeEdition(result.edition).en}`);
  printCodes(result.codes);
  if (result.unchanged) print('Nothing changed and nothing failed, so there is no IBANRUECK.');
  printPaths(paths);

  const register = result.files.find(({ role }) => role === 'register');
  if (!register) return;
  print(
    `${counted(result.forwarded, 'record')} to forward: send each IBANHIN_<BLZ> file to its bank. Then run`,
  );
  print(`  ibanwerk collect ${JSON.stringify(join(out, register.name))} <their IBANRUECK files>`);
}
