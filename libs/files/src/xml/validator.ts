import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { packagePath } from '../package.js';
import { UsageError, errorCode, type Problem } from '../problem.js';
import type { Verdict } from './validator-process.js';

/** libxml2 makes millions of small allocations: let glibc grow its heap in large steps, and not sweep its fast bins. */
const MALLOC = { GLIBC_TUNABLES: 'glibc.malloc.top_pad=33554432:glibc.malloc.mxfast=0' };

/**
 * Validates against an XSD with libxmljs2; no problems means valid. It runs in a process of its own, which keeps
 * the event loop free and gives its memory back. libxmljs2 is unmaintained: give it only XML that we wrote.
 */
export async function validateXml(
  xml: Iterable<Buffer | string> | AsyncIterable<Buffer | string>,
  schemaPath: string,
): Promise<Problem[]> {
  const script = packagePath('dist/libs/files/src/xml/validator-process.js');
  const child = spawn(process.execPath, [script, resolve(schemaPath)], {
    env: { ...MALLOC, ...process.env },
  });
  const fed = pipeline(xml, child.stdin).catch((error: unknown) => {
    // A broken pipe means that the process has died, and its own words say why.
    if (errorCode(error) !== 'EPIPE') throw error;
  });
  const [verdict] = await Promise.all([verdictOf(child), fed]);
  if ('badSchema' in verdict)
    throw new UsageError(`The schema ${schemaPath} cannot be used: ${verdict.badSchema}`);
  return verdict.problems;
}

/** Comes as one line, before the process has given its memory back. */
function verdictOf(child: ChildProcessWithoutNullStreams): Promise<Verdict> {
  return new Promise<string>((resolve, reject) => {
    let stderr = '';
    child.stderr.on('data', (text: Buffer) => (stderr += text.toString()));
    createInterface(child.stdout).once('line', resolve);
    child.once('error', reject);
    child.once('close', () =>
      reject(new Error(`The XML validator failed (${child.signalCode ?? stderr.trim()}).`)),
    );
  }).then((line) => JSON.parse(line) as Verdict);
}
