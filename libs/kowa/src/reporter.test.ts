import { expect, it } from 'vitest';
import { zulassungsnummerWarning } from './reporter.js';

it.each([
  ['98765432114', null],
  ['98765432115', expect.stringContaining('check digit')],
  ['FK987654321', expect.stringContaining('has letters')],
])('the Zulassungsnummer %s', (zulassungsnummer, warning) => {
  expect(zulassungsnummerWarning({ name: 'Probebank', zulassungsnummer })).toEqual(warning);
});
