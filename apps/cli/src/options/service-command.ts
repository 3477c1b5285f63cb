import { InvalidArgumentError, Option, type Command, type CommandOptions } from 'commander';
import { REPORT_STATES, type ReportState } from '../../../server/src/contract/states.js';
import { configOption, type ConfigOptions } from './config.js';

export interface ServiceOptions extends ConfigOptions {
  readonly json?: boolean;
}

export interface FilterOptions {
  readonly state?: ReportState;
  readonly reporter?: string;
  readonly import?: string;
  readonly delivery?: string;
  readonly code?: string;
  readonly fault?: string;
}

/** Parses a row's number. It stays text, since a bigint can exceed JavaScript's numbers. */
export function wholeNumber(text: string): string {
  if (!/^[1-9]\d{0,17}$/.test(text)) throw new InvalidArgumentError('Expected a number of 1 or more.');
  return text;
}

export function calendarDay(text: string): string {
  if (!/^[12]/.test(text) || new Date(text).toJSON()?.slice(0, 10) !== text)
    throw new InvalidArgumentError('Expected a day, as YYYY-MM-DD.');
  return text;
}

export function serviceCommand(
  parent: Command,
  name: string,
  description: string,
  options?: CommandOptions,
): Command {
  return parent
    .command(name, options)
    .description(description)
    .addOption(configOption())
    .option('--json', 'print the result as JSON');
}

export function filterOptions(command: Command): Command {
  return command
    .addOption(new Option('--state <state>', 'only those in this state').choices(REPORT_STATES))
    .option('--reporter <id>', 'only those of this Melder')
    .option('--import <number>', 'only those of this import', wholeNumber)
    .option('--delivery <number>', 'only those of this delivery', wholeNumber)
    .option('--code <code>', 'only those with this return code')
    .option('--fault <code>', 'only those that failed this check, such as iban-invalid');
}
