import { readFileSync, readdirSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from 'ibanwerk/files';

/** Each file in `commands/` is named after its command, and imports heavy parts only when that runs. */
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

  const files = readdirSync(COMMANDS).filter((file) => file.endsWith('.js'));
  for (const file of files.includes(`${only}.js`) ? [`${only}.js`] : files) {
    const command = (await import(new URL(file, COMMANDS).href)) as CommandModule;
    command.register(program);
  }
  return program;
}
