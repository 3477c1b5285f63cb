import { describeEdition } from 'ibanwerk/accounts';
import { describeReading } from 'ibanwerk/files';
import type { ConversionResult } from 'ibanwerk/ibanhin';
import { join } from 'node:path';
import { print } from '../../terminal/output.js';
import { counted, printCodes, printPaths } from '../../terminal/results.js';

export function jsonOf(result: ConversionResult, files: readonly string[]): object {
  const { records, codes, forwarded, unchanged, reading, passedOver, changed, problems, omittedProblems } =
    result;
  const { knowledge, ...directory } = result.edition;
  return {
    records,
    codes,
    files,
    forwarded,
    unchanged,
    reading,
    passedOver,
    changed,
    knowledge,
    directory,
    problems,
    omittedProblems,
  };
}

export function printSummary(result: ConversionResult, paths: readonly string[], out: string): void {
  const { reading, passedOver, changed } = result;
  print(`${result.input.name}: ${counted(result.records, 'record')}`);
  if (reading) print(`Read: ${describeReading(reading).en}`);
  if (passedOver) print(`Not counted: ${counted(passedOver, 'row')} without an account, such as totals`);
  print(`Knowledge: ${describeEdition(result.edition).en}`);
  printCodes(result.codes);
  if (changed) print(`Changed or failed: ${counted(changed, 'record')}. The answer holds only these.`);
  if (result.unchanged) print('Nothing changed and nothing failed, so there is no IBANRUECK.');
  printPaths(paths);

  const register = result.files.find(({ role }) => role === 'register');
  if (!register) return;
  print(
    `${counted(result.forwarded, 'record')} to forward: send each IBANHIN_<BLZ> file to its bank. Then run`,
  );
  print(`  ibanwerk collect ${JSON.stringify(join(out, register.name))} <their IBANRUECK files>`);
}
