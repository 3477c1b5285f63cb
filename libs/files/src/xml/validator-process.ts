// Validates standard input. The arguments are the schema, and the validators to try in turn. See validator.ts.
import { readSync } from 'node:fs';
import { errorCode, errorMessage } from '../problem.js';
import {
  loadValidator,
  type Validate,
  type Verdict,
  type XmlValidatorInUse,
  type XmlValidatorName,
} from './validator-libraries.js';

export type Answer = Verdict & { validator: XmlValidatorInUse };

async function firstThatLoads(
  names: XmlValidatorName[],
): Promise<XmlValidatorInUse & { validate: Validate }> {
  const skipped: string[] = [];
  for (const name of names) {
    try {
      return { name, skipped, validate: await loadValidator(name) };
    } catch (error) {
      const missing = errorCode(error) === 'MODULE_NOT_FOUND';
      skipped.push(
        `${name} ${missing ? 'is not installed' : `does not load: ${errorMessage(error).split('\n')[0]}`}`,
      );
    }
  }
  process.stderr.write(skipped.join('; '));
  process.exit(1);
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

const [schemaPath = '', ...names] = process.argv.slice(2);
const { validate, ...validator } = await firstThatLoads(names as XmlValidatorName[]);
const answer: Answer = { ...validate(readInput(), schemaPath), validator };
// Leaving at once saves freeing the tree node by node.
process.stdout.write(`${JSON.stringify(answer)}\n`, () => process.exit(0));
