import { readFileSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';
import { expect, it } from 'vitest';
import { CHECKS } from './intake/catalogue.js';

it('the manual lists every check with the code that it draws', () => {
  const manual = readFileSync(packagePath('docs/reporting.md'), 'utf8').replace(/ +/g, ' ');
  const rows = Object.entries(CHECKS).map(([code, { draws }]) => `| \`${code}\` | ${draws ?? '|'}`);
  expect(rows.filter((row) => !manual.includes(row))).toEqual([]);
});
