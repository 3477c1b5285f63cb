import type { Command } from 'commander';
import { parseColumnChoices, type TableChoice } from 'ibanwerk/files';

export interface TableFlags {
  readonly sheet?: string;
  readonly column?: string[];
}

/** For an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function withTableFlags(command: Command, roles: string): Command {
  return command
    .option('--sheet <name>', 'the sheet of a workbook to read')
    .option('--column <role=header>', `which column holds a value (${roles}); may be repeated`, repeated);
}

export function tableChoice({ sheet, column = [] }: TableFlags, roles?: readonly string[]): TableChoice {
  return { sheet, columns: parseColumnChoices(column, roles) };
}
