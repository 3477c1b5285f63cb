import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

const example = (name) => readFileSync(packagePath('examples', 'payments', name), 'utf8');

async function convert(content) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in'), content);
  const directory = packagePath('examples', 'blz-sample.txt');
  const run = await ibanwerk(['convert', 'in', '--blz-file', directory, '--json'], { cwd });
  return { run, cwd };
}

test('a pain.001 is answered, and its wrong total is mentioned', async () => {
  const order = example('transfers.pain001.xml')
    .replace('<CtrlSum>2490.00', '<CtrlSum>2491.00')
    .replace('DE46100999100000047118', 'DE19100999100000047119');
  const { run, cwd } = await convert(order);
  const { records, files } = run.json();
  expect(records).toBe(3);
  expect(readFileSync(join(cwd, files[0]), 'utf8')).toMatch(/"4711";.*;10099910;0*47119;.*;11\r$/m);
  expect(run.stdout + run.stderr).toContain('given as 2491.00, but is 2490.00');
});

test('a file without German accounts is refused, and nothing is written', async () => {
  const { run, cwd } = await convert(example('virements.cfonb160'));
  expect([run.status, readdirSync(cwd)]).toEqual([1, ['in']]);
  expect(run.stdout + run.stderr).toContain('no German accounts');
});
