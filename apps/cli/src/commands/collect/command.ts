import type { Command } from 'commander';
import { withAnswerFlags } from '../../options/answer-flags.js';
import { blzList } from '../../options/blz-list.js';
import type { Flags } from './run.js';

export function register(program: Command): void {
  const command = program
    .command('collect')
    .description("make IBANRFREMD from other banks' replies to forwarded records")
    .argument('<register>', 'the file Weiterleitung_*.jsonl, written by "convert --foreign forward"')
    .argument('[replies...]', 'all IBANRUECK files and cover notes that have come back so far')
    .option('--unchanged <list>', 'the BLZ of banks that have said that nothing changed', blzList)
    .option('--close', 'do not wait for the deadline; records without a reply get code 40');
  withAnswerFlags(command).action(async (register: string, replies: string[], flags: Flags) =>
    (await import('./run.js')).collect(register, replies, flags),
  );
}
