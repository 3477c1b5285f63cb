import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { packagePath } from '../package.js';
import { UsageError, errorCode, type Problem } from '../problem.js';
import type { XmlValidatorInUse, XmlValidatorName } from './validator-libraries.js';
import type { Answer } from './validator-process.js';

export type { XmlValidatorInUse, XmlValidatorName };

/**
 * libxml2 makes millions of small allocations: let glibc grow its heap in large steps and in huge pages, and not sweep
 * its fast bins. On a virtual machine, the faults of small pages can take as long as the validation.
 */
const MALLOC = {
  GLIBC_TUNABLES: 'glibc.malloc.top_pad=33554432:glibc.malloc.hugetlb=1:glibc.malloc.mxfast=0',
};

/** libxmljs2 is an optional dependency, since it may need a compiler. */
const PREFERENCE: readonly XmlValidatorName[] = ['libxmljs2', 'libxml2-wasm'];

/**
 * Validates against an XSD with libxmljs2, or with libxml2-wasm where that is not built; no problems means valid. It
 * runs in a process of its own, which keeps the event loop free and gives its memory back. libxmljs2 is unmaintained:
 * give this only XML that we wrote.
 */
export async function validateXml(
  xml: Iterable<Buffer | string> | AsyncIterable<Buffer | string>,
  schemaPath: string,
): Promise<Problem[]> {
  return (await run(PREFERENCE, xml, schemaPath)).problems;
}

/** As `validateXml`, but with this validator alone. For XML that others wrote, take libxml2-wasm. */
export async function validateXmlWith(
  validator: XmlValidatorName,
  xml: Iterable<Buffer | string> | AsyncIterable<Buffer | string>,
  schemaPath: string,
): Promise<Problem[]> {
  return (await run([validator], xml, schemaPath)).problems;
}

/** Which validator `validateXml` uses here. Fails if none runs, or if it cannot use the schema. */
export async function xmlValidatorInUse(schemaPath: string): Promise<XmlValidatorInUse> {
  return (await run(PREFERENCE, ['<any/>'], schemaPath)).validator;
}

async function run(
  validators: readonly XmlValidatorName[],
  xml: Iterable<Buffer | string> | AsyncIterable<Buffer | string>,
  schemaPath: string,
): Promise<Extract<Answer, { problems: unknown }>> {
  const script = packagePath('dist/libs/files/src/xml/validator-process.js');
  const child = spawn(process.execPath, [script, resolve(schemaPath), ...validators], {
    env: { ...MALLOC, ...process.env },
  });
  const fed = pipeline(xml, child.stdin).catch((error: unknown) => {
    // A broken pipe means that the process has died, and its own words say why.
    if (errorCode(error) !== 'EPIPE') throw error;
  });
  const [answer] = await Promise.all([answerOf(child), fed]);
  if ('badSchema' in answer)
    throw new UsageError(`The schema ${schemaPath} cannot be used: ${answer.badSchema}`);
  return answer;
}

/** Comes as one line, before the process has given its memory back. */
function answerOf(child: ChildProcessWithoutNullStreams): Promise<Answer> {
  return new Promise<string>((resolve, reject) => {
    let stderr = '';
    child.stderr.on('data', (text: Buffer) => (stderr += text.toString()));
    createInterface(child.stdout).once('line', resolve);
    child.once('error', reject);
    child.once('close', () =>
      reject(new Error(`The XML validator failed (${child.signalCode ?? stderr.trim()}).`)),
    );
  }).then((line) => JSON.parse(line) as Answer);
}
