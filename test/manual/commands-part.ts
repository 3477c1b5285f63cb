import type { Command } from 'commander';
import { createProgram } from '../../apps/cli/src/program.js';
import { code, escaped, paragraphs, sentence, table } from './markdown.js';

export const program = await createProgram();

const nameOf = (command: Command) =>
  command.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name();

const withSubcommands = (command: Command) => [command, ...command.commands.flatMap(withSubcommands)];

function section(command: Command) {
  const help = command.createHelp();
  const rows = [
    ...help
      .visibleArguments(command)
      .map((argument) => [code(argument.name()), escaped(help.argumentDescription(argument))]),
    ...command.options
      .filter(({ hidden }) => !hidden)
      .map((option) => [
        code(option.flags),
        escaped(help.optionDescription(option)) + (option.mandatory ? ' (required)' : ''),
      ]),
  ];
  const isGroup = command.commands.length > 0;
  return paragraphs(
    `${command.parent === program ? '##' : '###'} ${nameOf(command).replace('ibanwerk ', '')}`,
    sentence(command.description()),
    !isGroup && `    ${nameOf(command)} ${command.usage()}`,
    rows.length > 0 && table(['Argument or option', 'Meaning'], rows),
  );
}

/** What `--help` says about every command. */
export const commandsPart = () =>
  paragraphs(
    table(
      ['Command', 'Purpose'],
      program.commands.map((command) => [
        `[${code(command.name())}](#${command.name()})`,
        sentence(command.summary() || command.description().split(/(?<=\.) /)[0]),
      ]),
    ),
    ...program.commands.flatMap(withSubcommands).map(section),
  );
