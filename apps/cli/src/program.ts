import { Command } from 'commander';
import { packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';

/** Each folder in `commands/` is named after its command. Its `command.ts` has the flags and the help, and loads `run.ts` only to do the work. */
interface CommandModule {
  register(program: Command): void;
}

const COMMANDS = new URL('commands/', import.meta.url);

/** The command line. Given a command's name it loads only that one, for a quick start. */
export async function createProgram(only?: string): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    version: string;
    description: string;
  };
  const program = new Command('ibanwerk').description(description).version(version).exitOverride();
  program.showHelpAfterError('(add --help for the usage)');

  const names = readdirSync(COMMANDS).filter((name) => !name.includes('.'));
  for (const name of only !== undefined && names.includes(only) ? [only] : names) {
    const command = (await import(new URL(`${name}/command.js`, COMMANDS).href)) as CommandModule;
    command.register(program);
  }
  return program;
}
