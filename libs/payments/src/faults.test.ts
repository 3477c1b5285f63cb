// Whole files that were once misread, or passed although a bank refuses them.
import { readFileSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { Amount, Summary } from './index.js';
import { migrated, supa } from './migration/migration.fixture.js';
import { example, open, patch, plain, read, sampleConverter } from './reading.fixture.js';

const file = (name: string) => readFileSync(packagePath('test', 'fixtures', 'payment-faults', name));
const edited = (name: string, from: string | RegExp, to: string) =>
  file(name).toString('latin1').replace(from, to);
const converter = await sampleConverter();
const withoutLines = (found: string[]) => found.map((text) => text.replace(/^\d+ /, ''));

describe('SEPA orders', () => {
  test.each([
    [
      'bad-references.xml',
      [
        'DrctDbtTxInf/PmtId/EndToEndId bad-reference',
        'DrctDbtTxInf/DrctDbtTx/MndtRltdInf/MndtId bad-reference',
        'DrctDbtTxInf/RmtInf/Ustrd too-many',
      ],
    ],
    ['agents.xml', ['PmtInf/DbtrAgt/FinInstnId missing']],
    ['references.xml', ['PmtInf/PmtInfId bad-reference', 'GrpHdr/MsgId bad-reference']],
    ['sepa-countries.xml', []],
    ['non-eea.xml', ['DrctDbtTxInf outside-eea?']],
    ['swiss-debit.xml', []],
    ['version-2008.pain001.xml', []],
  ])('%s gives %j', async (name, found) =>
    expect(withoutLines((await read(file(name))).found)).toEqual(found),
  );

  test('a debit from outside the EEA is named, until it has the address and the BIC', async () => {
    expect((await read(file('non-eea.xml'))).problems[0]?.message).toMatch(
      /debit 4712 .* CH.* address and .* BIC/,
    );
    const whole = edited('non-eea.xml', '<Othr><Id>NOTPROVIDED</Id></Othr>', '<BIC>MUSTCHZZ</BIC>').replace(
      'Mustermann</Nm>',
      '$&<PstlAdr><Ctry>CH</Ctry><AdrLine>Weg 1, Bern</AdrLine></PstlAdr>',
    );
    expect((await read(whole)).found).toEqual([]);
  });

  test.each([
    ['BSPLDEH0ALT', ['PmtInf/DbtrAgt/FinInstnId/BICFI other-bic']],
    ['MUSTDEB0NRD', ['PmtInf/DbtrAgt/FinInstnId/BICFI other-bic?']],
    ['MUSTDEB0', []],
  ])("the BIC %s beside the directory's MUSTDEB0XXX gives %j", async (bic, found) => {
    const xml = example('transfers.pain001.xml').replace('MUSTDEB0XXX', bic);
    expect(withoutLines((await read(xml, { converter })).found)).toEqual(found);
  });

  test("the profile bundesbank gives the Bundesbank's codes, and does not refuse a group's totals", async () => {
    const codesOf = async (name: string) =>
      (await read(file(name), { profile: 'bundesbank' })).problems.map(
        ({ severity, code }) => `${severity} ${code}`,
      );
    expect((await codesOf('bundesbank-codes.xml')).sort()).toEqual(
      ['ac01', 'am10', 'ff01', 'md02'].map((code) => `error bundesbank-${code}`),
    );
    expect(await codesOf('bundesbank-group-totals.xml')).toEqual([
      'warning wrong-total',
      'warning wrong-total',
    ]);
  });
});

describe('SUPA', () => {
  test('reading finds the faults for which migrating holds a payment back', async () => {
    const codes = ['bad-creditor-id', 'account-conflict', 'not-sepa', 'bad-amount'];
    expect(
      (await read(file('four-faults.supa'), { converter })).problems.map(({ severity, code }) => [
        severity,
        code,
      ]),
    ).toEqual(codes.map((code) => ['error', code]));
    expect((await migrated(file('four-faults.supa'))).held).toEqual(codes);
  });

  test.each([
    ['0.125', 'KWD', '-0.125'],
    ['1.125', 'KWD', '-1.125'],
    ['1234,125', 'EUR', '-1234.125'],
    ['1.125', 'EUR', undefined],
  ])('%s %s is %s', async (amount, currency, value) => {
    const { payments } = await read(edited('three-decimals.supa', '0.125\tKWD', `${amount}\t${currency}`));
    expect(payments[0]?.amount?.toString()).toBe(value);
  });

  test("another bank's BIC is reported, and replaced", async () => {
    expect((await read(file('other-bic.supa'), { converter })).found).toEqual(['2 RmtdAcctBIC other-bic']);
    const { payments, changes } = await migrated(file('other-bic.supa'));
    expect([payments[0]?.counterparty.account.bic, changes]).toEqual([
      'MUSTDEB0XXX',
      ['account BIC: BSPLDEH0ALT > MUSTDEB0XXX'],
    ]);
  });
});

describe('migrating', () => {
  const mandates = file('mandates.csv').toString();

  test.each([
    ['sepa', mandates],
    ['sepa', undefined],
    ['supa', undefined],
  ] as const)('to %s, a one-off B2B debit stays one', async (to, table) => {
    const { payments, changes } = await migrated(file('b2b-one-off.supa'), { to, mandates: table });
    expect(payments).toMatchObject([
      { purposeCode: 'SUPP', mandate: { scheme: 'B2B', sequence: 'OOFF', signedOn: '2026-01-05' } },
    ]);
    expect(changes).toEqual([]);
  });

  test.each([
    ['unfit', { to: 'dtaus' }],
    ['mandate-conflict', { mandates: mandates.replace('05.01', '06.01') }],
    [
      'mandate-conflict',
      { mandates: mandates.replace('IBAN', 'IBAN;Scheme').replace('47118', '47118;CORE') },
    ],
  ] as const)('that debit is held back as %s with %j', async (code, options) =>
    expect((await migrated(file('b2b-one-off.supa'), options)).held).toEqual([code]),
  );

  test('each value that is assumed or dropped stands in the list of changes', async () => {
    const debit = {
      PmtMtd: 'DD',
      MndtId: 'M1',
      CdtrId: 'DE98ZZZ09999999999',
      ReqdExctnDt: '',
      PmtInfId: 'RUN',
    };
    const { changes, result } = await migrated(
      supa({ ...debit, UltmtNm: 'Kind' }, { TextKey: '53', PmtInfId: 'A' }, { PmtInfId: 'A', OwnrNm: 'B' }),
      { mandates },
    );
    expect(changes).toEqual([
      'UltmtNm: Kind > ',
      'scheme:  > CORE',
      'sequence:  > RCUR',
      'date:  > 2026-03-03',
      'text key: 53 > SALA',
      'batch reference: A > A-2',
    ]);
    expect(result.problems).toMatchObject([
      { code: 'dropped-column', message: expect.stringContaining('UltmtNm') },
    ]);
  });

  test('lines that are joined without a blank are listed', async () => {
    expect((await migrated(file('two-invoices.dta'))).changes).toContain(
      'purpose: KD-NR 1234567 RE-NR 2026001 | 2026002 2026003 > KD-NR 1234567 RE-NR 20260012026002 2026003',
    );
    const long = example('transfers.dta').replace('& S\\HNE ', '& S\\HNE1');
    expect((await migrated(long)).changes).toContain(
      'name: BEISPIELBAU MÜLLER & SÖHNE1 | GMBH > BEISPIELBAU MÜLLER & SÖHNE1GMBH',
    );
  });

  test('a customer number that was read one digit longer is listed', async () =>
    expect((await migrated(patch(example('transfers.dta'), 128, { 32: '0000000004711' }))).changes).toContain(
      'C6:  > 000000004711',
    ));

  test('a transfer to Switzerland gets a warning', async () =>
    expect((await migrated(file('switzerland.supa'))).result.problems).toMatchObject([
      { severity: 'warning', code: 'outside-eea', line: 2 },
    ]));

  test("a missing originator's name is asked for by its column, and can be given", async () => {
    expect((await migrated(file('no-owner-name.supa'))).remainder[0]?.slice(1, 3)).toEqual([
      'no-owner-name',
      'OwnrNm',
    ]);
    const { payments, changes } = await migrated(file('no-owner-name.supa'), { ownerName: 'Verein' });
    expect([payments[0]?.owner.name, changes[0]]).toEqual(['Verein', 'owner name:  > Verein']);
  });

  test('NUL pads a field as blanks do, but is no blank within a text', async () => {
    const { payments, held } = await migrated(file('nul-padding.dta'));
    expect([payments.length, payments[0]?.counterparty.name, held]).toEqual([3, 'ERIKA MUSTERFRAU', []]);
    expect((await migrated(edited('nul-padding.dta', 'ERIKA', 'ER\0KA'))).held).toEqual(['unfit']);
  });
});

describe('F13z against its payment file', () => {
  test.each([
    ['books-10.f13z', ['3 9/8 wrong-total']],
    ['books-nothing.f13z', ['2 9/8 wrong-total']],
    ['other-payee.f13z', ['3 Z/6 payment-file']],
    ['no-currency.f13z', ['1 1/7 bad-value']],
    [
      'field-rules.f13z',
      [
        '2 2/7 bad-value',
        '2 2/12 bad-value',
        '2 2/18 bad-value',
        '3 2/21 bad-value',
        '3 2/3 record-order',
        '3 2/8 duplicate-booking',
        '2 2/21 wrong-total',
      ],
    ],
  ])('%s gives %j', async (name, found) =>
    expect((await read(file(name), { companion: await open(file('pays-1000.dta')) })).found).toEqual(found),
  );

  test.each([
    ['ERIKA ERFUNDEN', '100999100000047118', []],
    ['Erika Erfunden', '100999100000047118', []],
    ['JEMAND ANDERS ', '100999100000047118', ['3 Z/6 payment-file']],
    ['ERIKA ERFUNDEN', '370999100002200335', ['3 Z/6 payment-file']],
  ])('a list that names %s, %s gives %j', async (name, account, found) => {
    const list = edited('other-payee.f13z', 'JEMAND ANDERS ', name).replace('370999100002200335', account);
    expect((await read(list, { companion: await open(file('pays-1000.dta')) })).found).toEqual(found);
  });

  test("a booking's number of payments must be the list's", async () =>
    expect((await read(patch(example('bookings.f13z'), 202, { 200: '3' }))).found).toEqual([
      '2 2/21 wrong-total',
    ]));
});

test('HBV-IMPAY keeps the street of a payee in the USA out of the name', async () =>
  expect((await read(file('usa.dtazv'))).payments[0]?.counterparty).toMatchObject({
    name: 'JO INVENTED',
    address: ['1 INVENTED ST', 'SPRINGFIELD,CA', 'US,90000'],
  }));

test("a DTI file names its sender apart from its recipient's account", async () =>
  expect((await read(file('bundesbank.dti'))).batches).toMatchObject([
    {
      owner: { name: '', account: { bankCode: '10099910', number: '0001234566' } },
      details: { Sender: 'BUNDESBANK' },
    },
  ]));

test.each(['statement.camt053.xml', 'version-2008.camt054.xml'])(
  '%s has one entry of 12.50',
  async (name) => {
    const { count, total, found } = await read(file(name));
    expect([count, total, found]).toEqual([1, '12.50', []]);
  },
);

test.each([
  [file('statement.mt940'), 'an MT940 statement'],
  [`{1:F01MUSTDEB0AXXX0000000000}{2:O940}{4:\r\n${file('statement.mt940').toString()}`, 'an MT940 statement'],
  [edited('statement.mt940', /:60F:.*/, ':34F:EUR0,'), 'an MT942 report'],
  [
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.008.001.08"><FIToFICstmrCdtTrf/></Document>',
    'pacs.008.001.08',
  ],
  [
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.008.001.01"><pain.008.001.01/></Document>',
    'pain.008.001.02 and later',
  ],
  ["UNA:+.? 'UNB+UNOC:3+A+B+260302:0930+1'", 'EDIFACT'],
  ['OFXHEADER:100\nDATA:OFXSGML', 'OFX'],
])('a format that is not read is refused by name: %#', (content, name) =>
  expect(open(content)).rejects.toThrow(name),
);

test('a batch has a sum for each currency, with its own decimals', async () => {
  const summary = new Summary();
  (await read(example('etranger.cfonb320'))).items.forEach((item) => summary.add(item));
  const sums = summary.batches.flatMap(({ batch }) => [...summary.currenciesOf(batch)]);
  expect(sums.map(([currency, { total }]) => `${total.format(currency)} ${currency}`)).toEqual([
    '123456 JPY',
    '250.50 USD',
  ]);
  expect([new Amount(15n, 1).format('KWD'), new Amount(-15n, 1).format('JPY')]).toEqual(['1.500', '-1.5']);
});

test('a migration counts each currency apart', async () => {
  const { result } = await migrated(supa({}, { AmtCcy: 'USD', Amt: '3.00' }));
  expect(plain(result.currencies)).toMatchObject({
    EUR: { input: { total: '10.00' }, remainder: { count: 0 } },
    USD: { output: { count: 0 }, remainder: { total: '3.00' } },
  });
});
