import { fileSource, writeFiles } from 'ibanwerk/files';
import { collectReplies, type CollectResult } from 'ibanwerk/ibanhin';
import { answerOptions, givenSettings, type AnswerFlags } from '../../options/answer-flags.js';
import { Exit, print, printJson } from '../../terminal/output.js';
import { counted, printCodes, printFirstProblems, printPaths } from '../../terminal/results.js';

export interface Flags extends AnswerFlags {
  readonly close?: boolean;
  readonly unchanged?: string[];
}

export async function collect(register: string, replies: string[], flags: Flags): Promise<void> {
  const { close, unchanged } = flags;
  const options = { ...(await answerOptions(flags, await givenSettings(flags))), close, unchanged };
  const sources = replies.map((path) => fileSource(path));
  const { result, paths } = await writeFiles(flags.out, flags, (output) =>
    collectReplies(fileSource(register), sources, output, options),
  );

  for (const reply of result.replies) printFirstProblems(reply.name, reply);
  if (flags.json) printJson({ ...result, files: paths });
  else printSummary(result, paths);
  const refused = flags.strict && result.state === 'answered' && result.refused > 0;
  if (result.open.length > 0 || refused) process.exitCode = Exit.attention;
}

function printSummary(result: CollectResult, paths: readonly string[]): void {
  print(`${counted(result.records, 'record')} forwarded`);
  for (const { name, kind, records, accepted } of result.replies) {
    if (kind === 'cover-note') print(`${name}: a cover note, which answers no record`);
    else print(`${name}: ${kind ? 'nothing changed, ' : ''}${accepted} of ${records} accepted`);
  }
  for (const { request, records } of result.open) print(`${request}: ${records} without a usable reply`);
  if (result.state === 'waiting') {
    print(
      `Nothing was written. The deadline is ${result.deadline.toISOString()}. To answer now, add --close: records without a reply then get code 40.`,
    );
    print('If a bank has only said that nothing changed, name its BLZ with --unchanged.');
    return;
  }
  printCodes(result.codes);
  printPaths(paths);
}
