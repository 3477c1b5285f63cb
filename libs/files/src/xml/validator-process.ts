// Validates standard input against the schema named in the first argument. See validator.ts.
import { readFileSync, readSync } from 'node:fs';
import libxml from 'libxmljs2';
import { errorMessage, problem, type Problem } from '../problem.js';

export type Verdict = { problems: Problem[] } | { badSchema: string };

const MOST_PROBLEMS = 1000;

function violation({ message, line }: { message: string; line?: number | null }): Problem {
  const plain = message.trim().replace(/\{[a-z]+:[^}]*\}/g, '');
  const [, name, attribute] = /^Element '([^']+)'(?:, attribute '([^']+)')?/.exec(plain) ?? [];
  return problem('error', 'schema', plain, { line, field: attribute ?? name });
}

function validate(xml: Buffer, schemaPath: string): Verdict {
  let document: libxml.Document;
  try {
    document = libxml.parseXml(xml as unknown as string, { nonet: true, big_lines: true, compact: true });
  } catch (error) {
    return { problems: [violation(error as Error)] };
  }
  try {
    const schema = libxml.parseXml(readFileSync(schemaPath) as unknown as string, {
      baseUrl: schemaPath,
      nonet: true,
    });
    if (document.validate(schema)) return { problems: [] };
  } catch (error) {
    return { badSchema: errorMessage(error).trim() };
  }
  const problems = document.validationErrors.slice(0, MOST_PROBLEMS).map(violation);
  return {
    problems:
      problems.length > 0 ? problems : [violation({ message: 'the document does not fit the schema' })],
  };
}

/** Into one buffer that grows, so that nothing is left to copy when the input ends. */
function readInput(): Buffer {
  let bytes = Buffer.allocUnsafe(32 * 1024 * 1024);
  for (let length = 0; ;) {
    if (length === bytes.length) bytes = Buffer.concat([bytes], 2 * length);
    const read = readSync(0, bytes, length, bytes.length - length, null);
    if (read === 0) return bytes.subarray(0, length);
    length += read;
  }
}

const verdict = validate(readInput(), process.argv[2] ?? '');
// Leaving at once saves freeing the tree node by node.
process.stdout.write(`${JSON.stringify(verdict)}\n`, () => process.exit(0));
