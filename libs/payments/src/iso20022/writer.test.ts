import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Amount, UnfitError, type Payment } from '../index.js';
import { example, plain, read } from '../reading.fixture.js';
import { bytesOf, sepaPayments, sepaWriter } from './orders.fixture.js';

const [debit] = (await read(example('debits.pain008.xml'))).payments as [Payment];

test.each(['transfer', 'debit'] as const)('each %s reads back as it was written', async (kind) => {
  const comparable = (payments: Payment[]) =>
    payments.map((payment) => plain({ ...payment, line: 0, batchReference: undefined }));
  await fc.assert(
    fc.asyncProperty(sepaPayments(kind), async (payments) => {
      const writer = sepaWriter(kind);
      for (const payment of payments) writer.add(payment);
      const back = await read(bytesOf(writer));
      expect([back.found, back.count]).toEqual([[], payments.length]);
      expect(comparable(back.payments)).toEqual(expect.arrayContaining(comparable(payments)));
    }),
    { numRuns: 50 },
  );
});

test('payments that alternate are grouped, under IDs that differ', async () => {
  const writer = sepaWriter('debit');
  for (let n = 0; n < 200; n++)
    writer.add({ ...debit, mandate: { ...debit.mandate, sequence: n % 2 ? 'FRST' : 'RCUR' } });
  const { batches, total, found } = await read(bytesOf(writer));
  expect([batches.map(({ reference }) => reference), total, found]).toEqual([
    ['RUN-18', 'RUN-18-2'],
    '3980.00',
    [],
  ]);
});

test.each<[Partial<Payment>, string]>([
  [{ purpose: 'x'.repeat(141) }, 'RmtInf/Ustrd'],
  [{ purpose: '<&>' }, 'RmtInf/Ustrd'],
  [{ reference: '/1' }, 'EndToEndId'],
  [{ amount: new Amount(1001n, 3) }, 'InstdAmt'],
  [{ amount: new Amount(10n ** 11n) }, 'InstdAmt'],
  [{ currency: 'CHF' }, 'InstdAmt'],
  [{ date: undefined }, 'ReqdColltnDt'],
  [{ kind: 'transfer' }, 'PmtMtd'],
  [{ counterparty: { name: 'A', account: {} } }, 'DbtrAcct'],
  [{ counterparty: { ...debit.counterparty, address: ['Weg 1'] } }, 'Dbtr/PstlAdr'],
  [{ mandate: { ...debit.mandate, scheme: 'B2B' } }, 'LclInstrm/Cd'],
  [{ mandate: { ...debit.mandate, amended: true } }, 'AmdmntInfDtls'],
  [{ mandate: { ...debit.mandate, creditorId: 'DE00ZZZ09999999999' } }, 'CdtrSchmeId'],
])('%j is refused at %s, and leaves no trace', (change, field) => {
  const writer = sepaWriter('debit');
  writer.add(debit);
  const before = bytesOf(writer);
  expect(() => writer.add({ ...debit, ...change })).toThrow(
    expect.objectContaining({ name: 'UnfitError', field }),
  );
  expect(bytesOf(writer)).toEqual(before);
});

test('a message has room for 999 groups', () => {
  const writer = sepaWriter('debit');
  for (let n = 1; n <= 999; n++) writer.add({ ...debit, batchReference: `R${n}` });
  expect(writer.hasRoomFor({ ...debit, batchReference: 'R1' })).toBe(true);
  expect(() => writer.add(debit)).toThrow(UnfitError);
});
