import { readFileSync } from 'node:fs';
import { Converter, readDirectory } from 'ibanwerk/accounts';
import { bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { Summary, openPaymentFile, type Item, type ReadOptions } from './index.js';

export const EXAMPLES = packagePath('examples', 'payments');

/** An example's bytes, one to a character. */
export const example = (name: string) => readFileSync(`${EXAMPLES}/${name}`, 'latin1');

export const sampleConverter = async () =>
  new Converter(await readDirectory(fileSource(packagePath('examples', 'blz-sample.txt'))));

/** Overwrites characters of the record at `offset`, by their positions from 1 as in the specification. */
export function patch(file: string, offset: number, changes: Record<number, string>) {
  return Object.entries(changes).reduce((text, [position, value]) => {
    const at = offset + Number(position) - 1;
    return text.slice(0, at) + value + text.slice(at + value.length);
  }, file);
}

export const open = (content: string | Buffer, chunkBytes?: number) =>
  openPaymentFile(
    bufferSource('file', typeof content === 'string' ? Buffer.from(content, 'latin1') : content, chunkBytes),
  );

export async function read(content: string | Buffer, options: ReadOptions & { chunkBytes?: number } = {}) {
  const file = await open(content, options.chunkBytes);
  const items: Item[] = [];
  for await (const batch of file.read(options)) items.push(...batch);
  const summary = new Summary();
  items.forEach((item) => summary.add(item));
  const problems = items.flatMap((item) => (item.type === 'problem' ? item.problem : []));
  return {
    format: file.format.id,
    items,
    count: summary.count,
    total: summary.total.toString(),
    facts: summary.facts,
    batches: items.filter((item) => item.type === 'batch'),
    payments: items.filter((item) => item.type === 'payment'),
    accounts: items.filter((item) => item.type === 'account'),
    problems,
    /** Each problem as `line field code`, with a question mark after a warning. */
    found: problems.map(
      ({ line, field, code, severity }) =>
        [line, field, code].filter((part) => part !== null).join(' ') + (severity === 'error' ? '' : '?'),
    ),
  };
}

/** As JSON has it: amounts as strings, and nothing undefined. */
export const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
