import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitCsv } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ibanwerk, scratchFolder } from '../harness/cli.js';
import { referencePath } from './reference.js';

test.each([
  ['blz-ext-2025-09-08.txt', '00'],
  ['blz-2026-06-08.txt', '49'],
])('a line as JVerein writes it, with %s, comes back with code %s', async (directory, code) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'IBANHIN.csv'), '"DE";;M17;;;37040044;532013000;;;;;\n');
  const run = await ibanwerk(['convert', 'IBANHIN.csv', '--blz-file', referencePath('blz', directory)], {
    cwd,
  });
  expect(run.status).toBe(0);
  const columns = splitCsv(readFileSync(join(cwd, 'IBANRUECK.csv'), 'utf8').trimEnd(), ';');
  expect(columns).toEqual([
    'DE',
    '',
    'M17',
    '',
    '',
    '37040044',
    '532013000',
    '',
    'COBADEFFXXX',
    'DE89370400440532013000',
    '',
    code,
  ]);
});
