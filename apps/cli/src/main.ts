#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, UsageError, errorCode } from 'ibanwerk/files';
import { createProgram } from './program.js';
import { Exit, printError } from './terminal/output.js';

// A reader such as `head` may stop listening; that is no failure.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

try {
  const program = await createProgram(process.argv[2]);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? Exit.done : Exit.usage;
  } else if (error instanceof InputError || error instanceof UsageError) {
    printError(error.message);
    process.exitCode = error instanceof UsageError ? Exit.usage : Exit.refused;
  } else {
    // A system error, such as a full disk, says enough without its stack.
    printError(
      error instanceof Error ? ((errorCode(error) ? null : error.stack) ?? error.message) : String(error),
    );
    process.exitCode = Exit.refused;
  }
}
