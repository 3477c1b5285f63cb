import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { packagePath, validateXml } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { bytesOf, sepaPayments, sepaWriter } from '../../libs/payments/src/iso20022/orders.fixture.js';
import { CREDITOR_ID, migrated } from '../../libs/payments/src/migration/migration.fixture.js';
import { example, read } from '../../libs/payments/src/reading.fixture.js';
import { referencePath } from './reference.js';

const schema = (name: string) => referencePath('payments', 'xsd', `${name}.xsd`);
const outside = (file: string) => readFileSync(referencePath('payments', file));

describe.each([
  ['transfer', 'iso/pain.001.001.09', 'transfers.dta'],
  ['transfer', 'dk/pain.001.001.09_GBIC_5', 'transfers.dta'],
  ['transfer', 'dk/pain.001.001.09_GBIC_4', 'transfers.dta'],
  ['debit', 'iso/pain.008.001.08', 'debits.dta'],
  ['debit', 'dk/pain.008.001.08_GBIC_5', 'debits.dta'],
  ['debit', 'dk/pain.008.001.08_GBIC_4', 'debits.dta'],
] as const)('our %s file and %s', (kind, name, source) => {
  test('agree on random payments, and not on a spoiled file', async () => {
    const payments = fc.sample(sepaPayments(kind), 40).flat();
    const writer = sepaWriter(kind);
    for (const payment of payments) if (payment.mandate?.scheme !== 'CORE') writer.add(payment);
    expect(await validateXml(writer.chunks(), schema(name))).toEqual([]);
    expect(await validateXml([bytesOf(writer).toString().replace('SLEV', 'NONE')], schema(name))).not.toEqual(
      [],
    );
  });

  test('agree on a migration', async () => {
    const mandates = readFileSync(packagePath('examples', 'mandates.csv'), 'utf8');
    const { bytes } = await migrated(example(source), { creditorId: CREDITOR_ID, mandates });
    expect(await validateXml(bytes, schema(name))).toEqual([]);
  });
});

test.each([
  ['transfers.pain001.xml', 'pain.001.001.09'],
  ['debits.pain008.xml', 'pain.008.001.02'],
  ['status.pain002.xml', 'pain.002.001.10'],
  ['entries.camt054.xml', 'camt.054.001.08'],
])('our example %s is valid', async (name, version) =>
  expect(await validateXml([Buffer.from(example(name), 'latin1')], schema(`iso/${version}`))).toEqual([]),
);

test("another project's CFONB 160 file gets the IBAN that the registry gives for its RIB", async () => {
  const { payments } = await migrated(outside('cfonb160/elixir-one-transfer.txt'));
  expect(payments).toMatchObject([{ counterparty: { account: { iban: 'FR1420041010050500013M02606' } } }]);
});

test.each([
  ['hbci4java-vop-01', 'RVMC RVMC RVNM'],
  ['hbci4java-vop-03', 'RCVC RCVC'],
  ['isojs-goldman-accepted', 'ACCP NARR'],
  ['isojs-nordea-group-reject', 'RJCT DU01'],
  ['sepaking-pain.002.002.03', 'RJCT AC01'],
])('%s has the statuses %s', async (name, codes) => {
  const { batches, payments } = await read(outside(`pain002/${name}.xml`));
  expect(
    [...batches, ...payments]
      .flatMap(({ status }) => [status?.code, status?.reason])
      .filter(Boolean)
      .join(' '),
  ).toBe(codes);
});

test.each([
  ['genkgo-v2', 3],
  ['genkgo-v8', 3],
  ['moov-ch-returns', 1],
  ['viafintech-valid', 5],
])('%s has %i transactions', async (name, count) => {
  const { payments } = await read(outside(`camt054/${name}.xml`));
  expect(payments.flatMap((entry) => entry.parts ?? entry)).toHaveLength(count);
});

test('the CFONB files have the statements, operations and account that their projects expect', async () => {
  const { batches, payments } = await read(outside('cfonb120/pennylane-example.txt'));
  expect([batches.length, payments.map(({ amount }) => amount?.toString()).join(' ')]).toEqual([
    2,
    '-32.21 -10.70 -7.90 97.49 -12.10 -7.90',
  ]);
  for (const name of ['non-strict', 'unused-parts'])
    expect((await read(outside(`cfonb120/silarhi-${name}.txt`))).batches).toHaveLength(8);
  expect(
    (await read(outside('cfonb320/ladina-two-transfers.txt'))).payments[0]?.counterparty.account.number,
  ).toBe('1111111111');
});

test.each([
  ['camt052.v2', 1, '-200000.00', []],
  ['camt052.v8', 1, '-200000.00', []],
  ['camt053.v2.all-balance-types', 1, '8.85', ['given as 4.04, but is 9.86']],
  ['camt053.v2.multi.statement', 2, '1.85', []],
  ['camt053.v4', 1, '8.85', ['in SEK, but the opening balance in EUR']],
  ['camt053.v8', 1, '8.85', ['in SEK, but the opening balance in EUR']],
])('%s has %i entries of %s, and its balances are checked', async (name, count, total, wrong) => {
  const found = await read(readFileSync(referencePath('statements', `${name}.xml`)));
  expect([found.format, found.count, found.total]).toEqual([`camt.${name.slice(4, 7)}`, count, total]);
  expect(found.problems.filter(({ field }) => field?.includes('/Bal')).map(({ message }) => message)).toEqual(
    wrong.map((figures) => `the closing balance is ${figures}`),
  );
});
