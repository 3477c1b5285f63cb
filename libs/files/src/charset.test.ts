import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from './charset.js';

test('DIN 66003 has German letters where ASCII has brackets', () => {
  expect(decode(Buffer.from('@[\\]{|}~A'), 'din-66003')).toBe('§ÄÖÜäöüßA');
  expect(encode('Müßig', 'din-66003').toString()).toBe('M}~ig');
});

test('every EBCDIC byte survives a round trip', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(encode(decode(Buffer.from(bytes), 'ebcdic-273'), 'ebcdic-273')).toEqual(Buffer.from(bytes));
    }),
  );
});

test.each([
  ['[', 'din-66003'],
  ['€', 'ebcdic-273'],
  ['€', 'iso-8859-1'],
  ['Ł', 'windows-1252'],
] as const)('%s is refused by %s, not replaced', (text, charset) => {
  expect(() => encode(text, charset)).toThrow(RangeError);
});
