import { readFileSync, readdirSync } from 'node:fs';
import { InputError, packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { answer } from './convert.fixture.js';
import { REFUSAL_TEXTS, refusalInGerman } from './refusal-texts.js';

const read = (path: string) => readFileSync(packagePath(path), 'utf8');
const sourcesIn = (folder: string) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.test|\.fixture)\.ts$/.test(name))
    .map((name) => read(`${folder}/${name}`));
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, found]) => found);

/** Of the bank's own files: the table of changes, the terms and the register. */
const OUR_OWN = [
  'bad-change',
  'contradiction',
  'cycle',
  'no-header',
  'bad-terms',
  'no-register',
  'bad-register',
];

test("every code that refuses a customer's file has a German cause and a next step", () => {
  const sources = ['libs/files/src', 'libs/ibanhin/src', 'apps/server/src/features/conversions']
    .flatMap(sourcesIn)
    .join();
  const damage = /const DAMAGE = [^\]]*/.exec(read('libs/payments/src/german-accounts.ts'))[0];
  const codes = new Set([
    ...matches(sources, /new InputError\(\s*[\w.]+,\s*'([a-z-]+)'/g),
    ...matches(damage, /'([a-z-]+)'/g),
  ]);
  expect(codes.size).toBeGreaterThan(20);
  expect(
    [...codes].filter((code) => !OUR_OWN.includes(code) && !REFUSAL_TEXTS[code]?.[1].startsWith('Bitte ')),
  ).toEqual([]);
});

test('every format that is refused by its name has a German name', () => {
  const kinds = matches(
    sourcesIn('libs/files/src/workbook').join(),
    /(?:\/i?s?, |name: |wrongFormat\([\w.]+, )'(an? [^']+)'/g,
  );
  expect(kinds.length).toBeGreaterThan(20);
  const named = (kind) =>
    refusalInGerman(new InputError('f', 'wrong-format', `this is ${kind}`)).startsWith('Die Datei ist ');
  expect(kinds.filter((kind) => !named(kind))).toEqual([]);
});

test.each([
  ['%PDF-1.7\n', /^Die Datei ist ein PDF-Dokument\. .* Bitte senden Sie/],
  ['Name;Ort\nAnna;Köln\n', /Ort.* Bitte /s],
  ['BLZ;Konto\n', /keine deutschen Konten\. Bitte /],
  [`BLZ;Konto\n${'x'.repeat(70_000)}\n`, /^Zeile 2: .* Bitte teilen/],
])('a refusal is told in German (%#)', async (content, expected) => {
  expect(await answer(content).catch(refusalInGerman)).toMatch(expected);
});
