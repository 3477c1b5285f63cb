import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Amount, DtausWriter, UnfitError, type DtausOrder, type Payment } from '../index.js';
import { example, read } from '../reading.fixture.js';

function write(order: DtausOrder, payments: Payment[]) {
  const writer = new DtausWriter(order);
  return Buffer.concat([
    writer.header(),
    ...payments.map((payment) => writer.add(payment)),
    writer.trailer(),
  ]);
}

const sample = await read(example('transfers.dta'));
const ORDER = sample.batches[0] as DtausOrder;
const PAYMENT = sample.payments[0] as Payment;

const text = (maxLength: number) =>
  fc
    .string({ unit: fc.constantFrom(...'ABCXYZ0189  .,&-/+*$%ÄÖÜß'), maxLength, size: 'max' })
    .map((value) => value.replace(/ +/g, ' ').trim());
const digits = (min: number, max: number, length: number) =>
  fc.integer({ min, max }).map((value) => String(value).padStart(length, '0'));
const party = fc.record({
  name: text(54).filter((name) => name !== ''),
  account: fc.record({
    country: fc.constant('DE'),
    bankCode: digits(1e7, 9e7 - 1, 8),
    number: digits(1, 1e10 - 1, 10),
  }),
});
const logicalFile = fc
  .constantFrom(['transfers', 'transfer', '53000'] as const, ['debits', 'debit', '04000'] as const)
  .chain(([kind, single, textKey]) =>
    fc.record({
      order: fc.record({ kind: fc.constant(kind), owner: party, createdOn: fc.constant('2026-02-28') }),
      payments: fc.array(
        fc.record({
          kind: fc.constant(single),
          textKey: fc.constant(textKey),
          amount: fc.bigInt(1n, 10n ** 11n - 1n).map((cents) => new Amount(cents)),
          owner: party,
          counterparty: party,
          purpose: text(378),
          reference: digits(1, 1e11 - 1, 11),
        }),
        { maxLength: 5 },
      ),
    }),
  );

test('what is written reads back the same, without a problem', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(logicalFile, { minLength: 1, maxLength: 3 }), async (files) => {
      const complete = (payment: object) =>
        ({ type: 'payment', line: 1, currency: 'EUR', ...payment }) as Payment;
      const bytes = Buffer.concat(files.map(({ order, payments }) => write(order, payments.map(complete))));
      const { payments, problems, batches } = await read(bytes);
      expect(problems).toEqual([]);
      expect(batches.map(({ kind }) => kind)).toEqual(files.map(({ order }) => order.kind));
      expect(payments).toMatchObject(files.flatMap((file) => file.payments));
    }),
  );
});

test('what was read is written back byte for byte', async () => {
  const debits = await read(example('debits.dta'));
  expect(write(debits.batches[0] as DtausOrder, debits.payments).toString('latin1')).toBe(
    example('debits.dta'),
  );
});

const payee = (change: object) => ({ counterparty: { ...PAYMENT.counterparty, ...change } });

test.each([
  ['C14a', payee({ name: 'A'.repeat(55) })],
  ['C14a', payee({ name: 'Erika' })],
  ['C14a', payee({ name: 'A[B' })],
  ['C14a', payee({ name: ' ' })],
  ['C4', payee({ account: { iban: 'FR7630006000011234567890189' } })],
  ['C5', payee({ account: { bankCode: '10099910', number: '12345678901' } })],
  ['C16', { purpose: 'A'.repeat(379), purposeLines: undefined }],
  ['C12', { amount: new Amount(10n ** 11n) }],
  ['C12', { amount: new Amount(1001n, 3) }],
  ['C12', { amount: new Amount(-1n) }],
  ['C17a', { currency: 'CHF' }],
  ['C6', { reference: 'RE-17' }],
  ['C7a', { textKey: '05000' }],
  ['C7a', { kind: 'debit' as const }],
])('refuses what does not fit %s (%#), and can go on', async (field, change) => {
  const writer = new DtausWriter(ORDER);
  const add = () => writer.add({ ...PAYMENT, ...change });
  expect(add).toThrow(UnfitError);
  expect(add).toThrow(expect.objectContaining({ field }));
  const { count, found } = await read(
    Buffer.concat([writer.header(), writer.add(PAYMENT), writer.trailer()]),
  );
  expect({ count, found }).toEqual({ count: 1, found: [] });
});

test('refuses dates that the header cannot hold', () => {
  expect(() => new DtausWriter({ ...ORDER, executionDate: '2026-03-18' }).header()).toThrow(/15 days/);
  expect(() => new DtausWriter({ ...ORDER, createdOn: '2080-01-01' }).header()).toThrow(/two digits/);
});

test('says when the sum of record E is full', () => {
  const writer = new DtausWriter(ORDER);
  const large = { ...PAYMENT, amount: new Amount(10n ** 11n - 1n) };
  let written = 0;
  for (; writer.hasRoomFor(large); written++) writer.add(large);
  expect(written).toBe(100);
  expect(() => writer.add(large)).toThrow(/full/);
  expect(writer.trailer()).toHaveLength(128);
});
