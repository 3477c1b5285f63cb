import { InputError } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { example } from '../reading.fixture.js';
import { CREDITOR_ID, migrated, supa } from './migration.fixture.js';
import { readWrittenDate } from './written-date.js';

const IBAN = 'DE46100999100000047118';
const HEADER = 'Mandatsreferenz;Mandatsdatum;IBAN;BLZ;Kontonummer;Kundennummer;Sequenz;Lastschriftart';

const collect = (cells: Record<string, string>, ...rows: string[]) =>
  migrated(supa({ PmtMtd: 'DD', ...cells }), {
    creditorId: CREDITOR_ID,
    mandates: [HEADER, ...rows].join('\n'),
  });

test('debits need a creditor ID and a table of mandates', async () => {
  const file = example('debits.dta');
  await expect(migrated(file)).rejects.toThrow('needs a creditor ID and a table of mandates');
  await expect(migrated(file, { to: 'supa', creditorId: CREDITOR_ID })).rejects.toThrow(
    'needs a table of mandates',
  );
  await expect(migrated(file, { mandates: 'Name;IBAN' })).rejects.toThrow(InputError);
});

test.each([
  [
    {},
    [`M-1;1.2.2014;de46 1009 9910 0000 0471 18`],
    { id: 'M-1', signedOn: '2014-02-01', sequence: 'RCUR', scheme: 'CORE', creditorId: CREDITOR_ID },
  ],
  [
    {},
    ['M-1;1.2.2014;;100 999 10;0000047118;;Erstlastschrift;Firmenlastschrift'],
    { sequence: 'FRST', scheme: 'B2B' },
  ],
  [{ RmtdAcctBankCode: '10099920' }, ['M-1;1.2.2014;;10099920;47118'], { id: 'M-1' }],
  [{ EndToEndId: '00000000008' }, [`M-1;1.2.2014;${IBAN};;;7`, `M-2;1.2.2014;${IBAN};;;8`], { id: 'M-2' }],
  [
    { MndtId: 'M-2' },
    [`M-1;1.2.2014;${IBAN}`, `M-2;3.2.2014;${IBAN}`],
    { id: 'M-2', signedOn: '2014-02-03' },
  ],
  [{}, [`M-1;1.2.2014;${IBAN}`, `M-1;2014-02-01;${IBAN}`], { id: 'M-1' }],
  [{ TextKey: '04' }, [`M-1;1.2.2014;${IBAN};;;;;B2B`], { scheme: 'B2B' }],
])('%j with %j gets %j', async (cells, rows, mandate) =>
  expect((await collect(cells, ...rows)).payments).toMatchObject([{ mandate }]),
);

test.each([
  [{}, [], 'no-mandate'],
  [{ MndtId: 'M-2' }, [`M-1;1.2.2014;${IBAN}`], 'no-mandate'],
  [{ EndToEndId: '8' }, [`M-1;1.2.2014;${IBAN};;;7`], 'no-mandate'],
  [{}, [`M-1;1.2.2014;${IBAN}`, `M-2;1.2.2014;${IBAN}`], 'ambiguous-mandate'],
  [{}, [`M-1;1.2.2014;${IBAN}`, `M-2;01/02/2014;${IBAN}`], 'bad-mandate'],
  [{}, [`M-1;1.2.2030;${IBAN}`], 'bad-mandate'],
  [{}, [`1,23457E+11;1.2.2014;${IBAN}`], 'bad-mandate'],
  [{}, [`M_1;1.2.2014;${IBAN}`], 'bad-mandate'],
  [{}, [`M-1;1.2.2014;${IBAN};;;;oft`], 'bad-mandate'],
  [{}, ['M-1;1.2.2014;DE69100999100001234566;10099910;47118'], 'account-conflict'],
  [{ TextKey: '04' }, [`M-1;1.2.2014;${IBAN}`], 'no-scheme'],
  [{ TextKey: '05', TextKeyExt: '005' }, [`M-1;1.2.2014;${IBAN}`], 'card-payment'],
  [{ CdtrId: 'FR53ZZZ999999' }, [`M-1;1.2.2014;${IBAN}`], 'creditor-id'],
])('%j with %j is held back as %s', async (cells, rows, code) =>
  expect((await collect(cells, ...rows)).held).toEqual([code]),
);

test('a faulty row is named even if no debit needs it', async () => {
  const { result } = await collect({}, `M-1;1.2.2014;${IBAN}`, 'M-2;1.2.2014;DE00123');
  expect(result.problems).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('mandates.csv, line 3, IBAN') },
  ]);
});

test('transfers, CORE debits and B2B debits get a file each', async () => {
  const mandates = `${HEADER}\nM-1;1.2.2014;${IBAN}\nM-2;1.2.2014;${IBAN};;;;;B2B`;
  const file = supa({ PmtMtd: 'DD', MndtId: 'M-1' }, {}, { PmtMtd: 'DD', MndtId: 'M-2' });
  const { result } = await migrated(file, { creditorId: CREDITOR_ID, mandates });
  expect(result.files.map(({ name }) => name)).toEqual([
    'run-changes.csv',
    'run-1.pain.008.001.08.xml',
    'run-2.pain.001.001.09.xml',
    'run-3.pain.008.001.08.xml',
  ]);
});

test.each([
  '14.11.2013',
  '14. 11. 13',
  '2013-11-14',
  '2013/11/14',
  '20131114',
  '14112013',
  '14/11/2013',
  '11/14/2013',
  '14-Nov-13',
  '14. November 2013',
  'Nov 14th, 2013',
  'Do, 14.11.2013',
  '14 novembre 2013',
  '2013-11-14T08:30:00',
  '2013-11-14T00:00:00Z',
])('%s is 14 November 2013', (text) => expect(readWrittenDate(text)).toEqual({ date: '2013-11-14' }));

test.each([
  ['01/02/2014', /ambiguous; write 2014-02-01 or 2014-01-02/],
  ['41592', /spreadsheet/],
  ['14/11/13', /two-digit year/],
  ['30.02.2014', /not a valid calendar day/],
  ['00.02.2014', /not a valid calendar day/],
  ['14 jui 2013', /not a valid calendar day/],
  ['2013-11-14T23:00:00Z', /time zone/],
  ['', /is not a date/],
])('"%s" is refused', (text, fault) =>
  expect(readWrittenDate(text)).toEqual({ fault: expect.stringMatching(fault) }),
);

test('two columns for the account refuse the table until one is chosen, and the other is named', async () => {
  const mandates = 'Konto;Mandatsreferenz;Mandatsdatum;BLZ;Bank-Kontonr.\n10001;M-1;1.2.2014;10099910;47118';
  const run = (mandateChoice?) =>
    migrated(supa({ PmtMtd: 'DD' }), { creditorId: CREDITOR_ID, mandates, mandateChoice });
  await expect(run()).rejects.toThrow('("Konto") and 5 ("Bank-Kontonr.") both mean this');
  const { result } = await run({ columns: { account: 'E' } });
  expect(result).toMatchObject({ output: { count: 1 }, mandateReading: { leftOut: [{ header: 'Konto' }] } });
  expect(result.problems.map(({ code }) => code)).toContain('column-left-out');
});
