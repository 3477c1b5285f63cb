import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlzMap } from './blz-map.js';

test('it finds what a Map finds, and nothing else', () => {
  const blz = fc.integer({ min: 10_000_000, max: 99_999_999 });
  fc.assert(
    fc.property(fc.uniqueArray(blz, { maxLength: 300, size: 'max' }), (all) => {
      const plain = new Map(all.filter((_, at) => at % 3 > 0).map((key) => [key, `bank ${key}`]));
      const map = new BlzMap();
      for (const [key, value] of plain) map.add(key, value);
      const asked = [0, NaN, -1, ...all.flatMap((key) => [key, key + 0.5, key + 2 ** 32])];
      expect(asked.map((key) => map.get(key))).toEqual(asked.map((key) => plain.get(key)));
    }),
  );
});
