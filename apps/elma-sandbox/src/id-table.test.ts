import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdTable } from './id-table.js';

test('holds what a Map holds, as it grows and as entries are replaced', () => {
  const idNrs = fc.integer({ min: 0, max: 3000 }).map((number) => String(number).padStart(11, '0'));
  const entries = fc.array(fc.tuple(fc.oneof(fc.uuid(), idNrs), fc.double({ noNaN: true })), {
    minLength: 5000,
    maxLength: 6000,
  });
  fc.assert(
    fc.property(entries, (all) => {
      const table = new IdTable();
      const map = new Map<string, number>();
      for (const [id, value] of all) {
        expect(table.get(id)).toBe(map.get(id));
        table.set(id, value);
        map.set(id, value);
      }
      expect([...map.keys()].map((id) => table.get(id.toUpperCase()))).toEqual([...map.values()]);
    }),
    { numRuns: 3, endOnFailure: true },
  );
});
