import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { packagePath } from '../package.js';
import { UsageError, errorCode, type Problem } from '../problem.js';
import type { Verdict } from './validator-process.js';

/**
 * Validates against an XSD with libxmljs2; no problems means valid. It runs in a process of its own, which keeps
 * the event loop free and gives its memory back. libxmljs2 is unmaintained: give it only XML that we wrote.
 */
export async function validateXml(
  xml: Iterable<Buffer | string> | AsyncIterable<Buffer | string>,
  schemaPath: string,
): Promise<Problem[]> {
  const script = packagePath('dist/libs/files/src/xml/validator-process.js');
  const child = spawn(process.execPath, [script, resolve(schemaPath)]);
  const fed = pipeline(xml, child.stdin).catch((error: unknown) => {
    // A broken pipe means that the process has died, and its own words say why.
    if (errorCode(error) !== 'EPIPE') throw error;
  });
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
    fed,
  ]);
  if (child.exitCode !== 0)
    throw new Error(`The XML validator failed (${child.signalCode ?? stderr.trim()}).`);

  const verdict = JSON.parse(stdout) as Verdict;
  if ('badSchema' in verdict)
    throw new UsageError(`The schema ${schemaPath} cannot be used: ${verdict.badSchema}`);
  return verdict.problems;
}
