import { readFileSync } from 'node:fs';
import { outsideDin91379 } from 'ibanwerk/kowa';
import { expect, it } from 'vitest';
import { printable } from '../../apps/server/src/features/evidence/pdf/font.js';
import { referencePath } from './reference.js';

const DATATYPE_C = ['bll', 'bnlreq', 'bnl', 'bnlopt', 'bnlnot'];

const lines = readFileSync(referencePath('din91379', 'latin_list_1.3.txt'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(';').map((cell) => cell.trim()));
const textOf = ([, , codePoints]) =>
  String.fromCodePoint(...codePoints.split(' ').map((hex) => parseInt(hex, 16)));
const entries = lines.filter(([group]) => DATATYPE_C.includes(group)).map(textOf);
const listed = new Set(entries);
const characters = entries.filter((entry) => entry.length === 1);
const allowed = (text) => outsideDin91379(text).length === 0;
const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));

it('allows every character and sequence of datatype C, alone and in a row', () => {
  expect(entries.length).toBeGreaterThan(700);
  expect(entries.filter((entry) => !allowed(entry))).toEqual([]);
  expect(outsideDin91379(entries.join(''))).toEqual([]);
});

it('allows no other character of Unicode', () => {
  expect(range(0, 0x10ffff).filter(allowed)).toEqual(characters.toSorted());
});

it('allows no other letter with one or two combining marks', () => {
  const marks = range(0x300, 0x36f);
  const extended = (bases) => bases.flatMap((base) => marks.map((mark) => base + mark));
  const candidates = extended(entries).concat(
    extended(characters)
      .map((text) => `${text}h`)
      .filter((text) => text.includes('\u035f')),
  );
  expect(candidates.filter((text) => allowed(text) !== listed.has(text))).toEqual([]);
});

it('the font of the evidence prints the whole list, Greek and Cyrillic too, but for tab and line ends', () => {
  const changed = lines.map(textOf).filter((text) => printable(text) !== text.normalize());
  expect([lines.length, changed]).toEqual([930, ['\t', '\n', '\r']]);
});
