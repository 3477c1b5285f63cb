import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../harness/cli.js';

const SCRIPT = fileURLToPath(new URL('readers.js', import.meta.url));
const HEAP_MB = 400;
/** It ends a reader that runs in circles, and measures no speed. */
const TIME_LIMIT_MS = Number(process.env.FUZZ_SECONDS ?? 240) * 1000;

/**
 * Gives a function that has one input read in a process with a small heap. The outcome is `read`, `refused`, or else
 * what went wrong. A process that has ended is replaced for the next input.
 */
export function readerProcess() {
  const scratch = scratchFolder();
  let child;
  let printed = '';
  onTestFinished(() => void child?.kill('SIGKILL'));

  const reply = () =>
    new Promise((resolve) => {
      const settle = (result) => {
        clearTimeout(timer);
        child.removeAllListeners('message').removeAllListeners('close');
        resolve(result);
      };
      const timer = setTimeout(() => {
        printed = `FATAL ERROR: no answer within ${TIME_LIMIT_MS / 1000} s`;
        child.kill('SIGKILL');
      }, TIME_LIMIT_MS);
      child.on('message', settle).on('close', () => {
        settle({ outcome: `ended: ${/FATAL ERROR.*/.exec(printed)?.[0] ?? printed.slice(-800)}` });
        child = undefined;
      });
    });

  return async (input) => {
    if (!child) {
      printed = '';
      const execArgv = [`--max-old-space-size=${HEAP_MB}`];
      child = fork(SCRIPT, [scratch], { execArgv, serialization: 'advanced', silent: true });
      child.stderr.on('data', (text) => (printed += text));
      const { outcome } = await reply();
      if (outcome) throw new Error(`The readers did not start. ${outcome}`);
    }
    child.send(input);
    return reply();
  };
}
