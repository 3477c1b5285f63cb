import { expect, test } from 'vitest';
import { maskNumber, maskWithin } from './masks.js';

test('a number keeps its last three digits, unless they would give it away', () => {
  expect(['86095742719', '1234567', '123456'].map(maskNumber)).toEqual(['********719', '****567', '******']);
});

test.each([
  ['Konto DE89370400440532013000.', 'Konto DE89**************3000.'],
  ['de89 3704 0044 0532 0130 00 (alt)', 'DE89**************3000 (alt)'],
  ['GB29 NWBK 6016 1331 9268 19', 'GB29**************6819'],
  ['IT60X0542811101000000123456', 'IT60*******************3456'],
  ['Kind86095742719', 'Kind********719'],
  ['86 095 742 719', '***********719'],
  ['K-1234567 vom 2026-03-01', 'K-1234567 vom 2026-03-01'],
  ['4b857146-a766-44bd-9155-123456789012: 86095742719', '4b857146-a766-44bd-9155-123456789012: ********719'],
])('%s becomes %s', (text, masked) => {
  expect(maskWithin(text)).toBe(masked);
});
