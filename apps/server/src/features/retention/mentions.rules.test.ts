import fc from 'fast-check';
import { DEFAULT_LIMITS, bufferSource } from 'ibanwerk/files';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { mentionOf, mentions } from './mentions.rules.js';

const IDNR = '25308714629';
const IBAN = 'DE69100999100001234566';

const holds = (source) => mentions(source, mentionOf([IDNR, IBAN]), DEFAULT_LIMITS);
const file = (content) => bufferSource('file', content);

test.each([
  ['alone', IDNR],
  ['in groups', 'x;25 308 714 629;y'],
  ['with no-break spaces', '25\u00a0308\u00a0714\u00a0629'],
  ['with the separators of a spreadsheet', '"25,308,714,629"'],
  ['in XML', `<IdNr>${IDNR}</IdNr>`],
  ['in UTF-16', Buffer.from(`\ufeffa;${IDNR};b`, 'utf16le')],
  ['in gzip', gzipSync(`a;${IDNR}`)],
  ['as an IBAN on paper', 'de69 1009 9910 0001 2345 66'],
])('finds a number %s', async (_, content) => {
  expect(await holds(file(content))).toBe(true);
});

test.each([
  ['within a longer number', `1${IDNR};${IDNR}1`],
  ['over two cells', '25308;714629'],
  ['in a broken workbook', 'PK\x03\x04'],
])('finds none %s', async (_, content) => {
  expect(await holds(file(content))).toBe(false);
});

test('the verdict does not depend on where the chunks end', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(';', '7'),
      fc.constantFrom(';', '7'),
      fc.integer({ min: 1, max: 400 }),
      fc.nat(600),
      async (before, after, size, lead) => {
        const bytes = Buffer.from(`${'x'.repeat(lead)}${before}${IDNR}${after}${'y'.repeat(600)}`);
        async function* open() {
          for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
        }
        expect(await holds({ name: 'file', open })).toBe(before === ';' && after === ';');
      },
    ),
  ));
