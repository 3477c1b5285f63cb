import { Converter } from 'ibanwerk/accounts';
import { describeReading, fileSource, writeFiles } from 'ibanwerk/files';
import { migrate, type MigrationResult, type MigrationTarget } from 'ibanwerk/payments';
import { randomBytes } from 'node:crypto';
import { givenSettings, type AnswerFlags } from '../../options/answer-flags.js';
import { loadDirectory } from '../../options/blz-file.js';
import { tableChoice, type TableFlags } from '../../options/table-choice.js';
import { interruptibly } from '../../runtime/signals.js';
import { Exit, print, printJson } from '../../terminal/output.js';
import { counted, printFirstProblems, printPaths } from '../../terminal/results.js';

export interface Flags extends TableFlags, Pick<AnswerFlags, 'out' | 'config' | 'force' | 'json'> {
  readonly to: MigrationTarget;
  readonly blzFile?: string;
  readonly creditorId?: string;
  readonly mandates?: string;
  readonly ownerName?: string;
  readonly date?: string;
  readonly monaco?: string[];
  readonly messageId?: string;
}

export async function run(file: string, flags: Flags): Promise<void> {
  const limits = (await givenSettings(flags))?.limits;
  const options = {
    ...flags,
    limits,
    now: new Date(),
    converter: new Converter(await loadDirectory(flags.blzFile, limits)),
    messageId: flags.messageId ?? randomBytes(10).toString('hex').toUpperCase(),
    mandates: flags.mandates === undefined ? undefined : fileSource(flags.mandates),
    mandateChoice: tableChoice(flags),
  };
  const { result, paths } = await interruptibly((onProgress) =>
    writeFiles(flags.out, flags, (output) => migrate(fileSource(file), output, { ...options, onProgress })),
  );
  printFirstProblems(file, result);
  if (flags.json) printJson({ ...result, files: paths });
  else printSummary(result, paths);
  if (result.remainder.count > 0) process.exitCode = Exit.attention;
}

function printSummary(
  { input, output, remainder, currencies = {}, changed, mandateReading }: MigrationResult,
  paths: readonly string[],
): void {
  if (mandateReading) print(`Mandates read from ${describeReading(mandateReading).en}`);
  // Amounts in different currencies are never added.
  const several = Object.keys(currencies).length > 1;
  const groups = several ? currencies : { [Object.keys(currencies)[0] ?? '']: { input, output, remainder } };
  for (const [currency, tallies] of Object.entries(groups)) {
    const rows = { Input: tallies.input, Output: tallies.output, Remainder: tallies.remainder };
    for (const [label, { count, total }] of Object.entries(rows))
      print(
        `${`${label}:`.padEnd(10)} ${String(count).padStart(9)} ${total.format(currency).padStart(18)}${several ? ` ${currency}` : ''}`,
      );
  }
  if (changed > 0) print(`The changes to ${counted(changed, 'payment')} are listed.`);
  printPaths(paths);
}
