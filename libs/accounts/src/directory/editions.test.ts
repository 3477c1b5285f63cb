import { expect, test } from 'vitest';
import { bank, directoryOf } from './banks.fixture.js';
import { compareDirectories } from './changes.js';
import { builtInDirectory, describeEdition } from './directory.js';
import { directoryWarnings } from './warnings.js';

const many = Array.from({ length: 50 }, (_, at) => bank(10099900 + at));
const dated = { ...directoryOf(many), validFrom: '2025-09-08', validUntil: '2025-12-07' };
const warnings = (directory, time = '2025-10-01') =>
  directoryWarnings(directory, new Date(time))
    .map(({ en }) => en)
    .join();

test('two editions differ in added, removed and changed banks', () => {
  const [kept, gone, added, before] = many;
  const after = { ...before, bic: null, rule: '000100' };
  expect(compareDirectories(directoryOf([kept, gone, before]), directoryOf([kept, added, after]))).toEqual({
    added: [added],
    removed: [gone],
    changed: [{ before, after, fields: ['bic', 'rule'] }],
  });
});

test('a public edition does not count as a change of every rule', () => {
  expect(compareDirectories(directoryOf(many), directoryOf(many, 'public')).changed).toEqual([]);
});

test('an edition is described with its knowledge and dates', () => {
  expect(describeEdition(dated)).toEqual({
    de: 'erweiterte Bankleitzahlendatei (test, gültig vom 08.09.2025 bis 07.12.2025)',
    en: 'extended directory (test, valid from 2025-09-08 to 2025-12-07)',
  });
});

test('an edition is valid from midnight to midnight in Germany', () => {
  expect(warnings(dated, '2025-09-07T21:59Z')).toMatch(/not valid before 2025-09-08/);
  expect(warnings(dated, '2025-09-07T22:00Z')).toBe('');
  expect(warnings(dated, '2025-12-07T22:59Z')).toBe('');
  expect(warnings(dated, '2025-12-07T23:00Z')).toMatch(/was valid until 2025-12-07/);
});

test('less than the whole extended file is warned of, with where to get it', () => {
  expect(warnings(directoryOf(many, 'public'))).toMatch(/code 49.*ExtraNet/);
  expect(warnings(builtInDirectory(new Date(0)))).toMatch(/code 49.*ExtraNet.*bundesbank\.de/);
  expect(warnings(directoryOf(many.slice(1)))).toMatch(/excerpt with 49 BLZ/);
});

test('the bundled names and BICs say how old they are', () => {
  const bundled = builtInDirectory(new Date(0));
  const [, day] = /as of (20\d\d-\d\d-\d\d)\./.exec(warnings(bundled));
  const after = (days) => new Date(Date.parse(day) + days * 86_400_000).toISOString();
  expect(warnings(bundled, after(90))).toContain(`as of ${day}.`);
  expect(warnings(bundled, after(91))).toContain(`as of ${day}, and so more than a quarter old.`);
});
