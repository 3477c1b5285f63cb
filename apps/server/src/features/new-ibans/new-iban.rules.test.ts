import { Converter, builtInDirectory, readDirectory } from 'ibanwerk/accounts';
import { bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { ChangeTable } from 'ibanwerk/ibanhin';
import { expect, it } from 'vitest';
import { proposer } from './new-iban.rules.js';

const SAMPLE = new Converter(await readDirectory(fileSource(packagePath('examples/blz-sample.txt'))));
const NOW = new Date('2026-03-01');
const NONE = new Converter(builtInDirectory(NOW));

const table = (row) =>
  ChangeTable.load(bufferSource('changes.csv', `BLZ alt;Kontonummer alt;BLZ neu;Kontonummer neu\n${row}`));
/** The proposer does not read the check digits. */
const iban = (blz, account) => `DE00${blz}${String(account).padStart(10, '0')}`;

it.each([
  ['an IBAN that is right', iban(10099910, 1234566), null, null],
  ['a foreign IBAN', 'AT611904300234573201', null, null],
  [
    'a BLZ with a successor',
    iban(10099920, 1234566),
    null,
    { iban: 'DE69100999100001234566', certain: true },
  ],
  ['a BLZ that is gone', iban(12030000, 202051), null, { iban: null, code: '10' }],
  ['a BLZ that is about to go', iban(20099920, 1234560), null, { iban: null }],
  [
    'a renumbered account',
    iban(10099910, 47118),
    '10099910;47118;;2345676',
    { iban: 'DE65100999100002345676', certain: true },
  ],
  ['its neighbour', iban(10099910, 1234566), '10099910;47118;;2345676', null],
  [
    'a move to an account that cannot be',
    iban(10099910, 47118),
    '10099910;47118;;1234567',
    { iban: null, code: '11' },
  ],
])('%s', async (_, given, row, proposal) => {
  const found = proposer(SAMPLE, row ? await table(row) : undefined, NOW)(given);
  expect(found).toEqual(proposal && expect.objectContaining(proposal));
});

it('without a directory, only the table of changes counts, and nothing is certain', async () => {
  const propose = proposer(NONE, await table('12030000;202051;37040044;532013000'), NOW);
  expect(propose(iban(99999999, 1))).toBeNull();
  expect(propose(iban(12030000, 202051))).toMatchObject({ iban: 'DE89370400440532013000', certain: false });
});
