import fc from 'fast-check';
import { composeIban } from 'ibanwerk/accounts';
import { encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { Amount, SupaWriter, type ListedAccount, type Payment, type SupaKind } from '../index.js';
import { example, plain, read } from '../reading.fixture.js';

const PAYMENTS = example('payments.supa');

function withCell(file: string, line: number, column: string, value: string) {
  const rows = file.split('\r\n').map((row) => row.split('\t'));
  rows[line - 1]?.splice(rows[0]?.indexOf(column) ?? 0, 1, value);
  return rows.map((row) => row.join('\t')).join('\r\n');
}

function write(kind: SupaKind, items: (Payment | ListedAccount)[]) {
  const writer = new SupaWriter(kind);
  return Buffer.concat([writer.header(), ...items.map((item) => writer.add(item))]);
}

test.each([
  [
    'payments',
    {
      kind: 'transfer',
      amount: '2450.00',
      textKey: '53000',
      purpose: 'Gehalt März 2026',
      counterparty: { account: { bankCode: '10099910', number: '47118' } },
    },
  ],
  [
    'transactions',
    {
      kind: 'entry',
      amount: '-2450.00',
      valueDate: '2026-03-05',
      details: { BkTxCd: 'NTRF', Category: 'Personal:Gehälter' },
    },
  ],
  [
    'accounts',
    {
      balance: { amount: '-2420.10', date: '2026-03-16' },
      party: { account: { currency: 'EUR' } },
      details: { AcctTpCd: 'GIRO' },
    },
  ],
  [
    'contacts',
    {
      id: '4711',
      party: { name: 'Erika Musterfrau (erfunden)', account: { country: 'DE', number: '47118' } },
    },
  ],
] as const)('reads %s, and reads them the same once written', async (kind, first) => {
  const { format, items, payments, accounts } = await read(example(`${kind}.supa`));
  expect(format).toBe(`supa-${kind}`);
  expect(plain(items[0])).toMatchObject(first);
  const again = await read(write(kind, [...payments, ...accounts]));
  expect(again.format).toBe(format);
  expect(plain(again.items)).toEqual(plain(items));
});

test.each([
  [2, 'SvcLvl', 'SWIFT', ['2 SvcLvl bad-value']],
  [2, 'Amt', '', ['2 Amt missing']],
  [2, 'Amt', '0.00', ['2 Amt zero-amount']],
  [2, 'Amt', '-5', ['2 Amt bad-amount']],
  [2, 'Amt', '2.450', ['2 Amt bad-amount']],
  [2, 'Amt', '2,450', ['2 Amt bad-amount']],
  [2, 'AmtCcy', 'CHF', ['2 AmtCcy bad-value']],
  [2, 'ReqdExctnDt', '2026-02-30', ['2 ReqdExctnDt bad-date']],
  [2, 'ReqdExctnDt', '03/05/2026', ['2 ReqdExctnDt bad-date']],
  [2, 'ReqdExctnDt', '2026/03/05', []],
  [2, 'ReqdExctnDt', '2026-03-05T09:30:47.000Z', []],
  [2, 'RmtdAcctNo', '', ['2 RmtdAcctNo missing']],
  [2, 'RmtdAcctNo', '4.7E+09', ['2 RmtdAcctNo bad-account']],
  [2, 'RmtdAcctBankCode', '1009991', ['2 RmtdAcctBankCode bad-blz']],
  [2, 'RmtdAcctCtry', 'AT', ['2 RmtdAcctCtry bad-value']],
  [2, 'TextKey', '5', ['2 TextKey bad-value']],
  [2, 'TextKey', '', ['2 TextKey missing']],
  [2, 'RmtInf', 'x'.repeat(378), []],
  [3, 'RmtInf', 'x'.repeat(141), ['3 RmtInf too-long']],
  [3, 'RmtdNm', 'x'.repeat(71), ['3 RmtdNm too-long']],
  [3, 'RmtdAcctIBAN', 'DE00300999109876543210', ['3 RmtdAcctIBAN bad-iban']],
  [3, 'RmtdAcctBIC', '', ['3 RmtdAcctBIC missing?']],
  [3, 'PmtMtd', 'DD', ['3 MndtId missing?', '3 CdtrId missing?']],
  [2, 'RmtdAcctBankCode', '10099910\tx', ['2 too-many-cells']],
])('in line %i, %s "%s" gives %j', async (line, column, value, expected) => {
  const { found, count } = await read(withCell(PAYMENTS, line, column, value));
  expect({ found, count }).toEqual({ found: expected, count: 2 });
});

test('an entry without its sign adds nothing to the total, and bookings must be in order', async () => {
  const file = example('transactions.supa');
  expect(await read(withCell(file, 2, 'CdtDbtInd', ''))).toMatchObject({
    total: '29.90',
    found: ['2 CdtDbtInd missing'],
  });
  expect((await read(withCell(file, 3, 'BookgDt', '2026-03-01'))).found).toEqual(['3 BookgDt not-sorted?']);
});

const rows = PAYMENTS.trimEnd()
  .split('\r\n')
  .map((row) => row.split('\t'));

test.each([
  ['in UTF-8 with a mark', Buffer.from(`\ufeff${PAYMENTS}`)],
  ['in UTF-16', encode(`\ufeff${PAYMENTS}`, 'utf-16le')],
  ['with LF, trimmed, and Ctrl-Z', `${PAYMENTS.replace(/\s*\r\n/g, '\n')}\x1a`],
  [
    'with columns in another order and an unknown one that is empty',
    rows
      .map((row, at) => [at === 0 ? 'Extra' : '', ...[...row, ''].slice(0, 22).reverse()].join('\t'))
      .join('\n'),
  ],
  ['with all cells quoted', rows.map((row) => `"${row.join('"\t"')}"`).join('\n')],
  [
    'by a German spreadsheet',
    PAYMENTS.replaceAll('\t', ';')
      .replace('2450.00', '2.450,00')
      .replace('2026-03-05', '5.3.2026')
      .replace(';000;', ';0;'),
  ],
])('reads the same when saved %s', async (_how, file) => {
  expect(plain((await read(file)).items)).toEqual(plain((await read(PAYMENTS)).items));
});

test.each([
  ['"Zur Post" Gasthof', '"Zur Post" Gasthof'],
  ['"Zur Post"', '"Zur Post"'],
  ['"""Zur Post"" Gasthof"', '"Zur Post" Gasthof'],
  ['"Muster, Erika"', 'Muster, Erika'],
])('the cell %s is the name %s', async (cell, name) => {
  const { payments, found } = await read(withCell(PAYMENTS, 2, 'RmtdNm', cell));
  expect([found, payments[0]?.counterparty.name]).toEqual([[], name]);
});

describe('the writer', () => {
  const text = (maxLength: number) =>
    fc
      .string({ unit: fc.constantFrom(...'aZ09 "\';,|=+-äÖßé&<'), maxLength: maxLength - 1 })
      .map((rest) => `N${rest}`.trim());
  const digits = (min: number, max: number) => fc.integer({ min, max }).map(String);
  const account = fc.tuple(digits(1e7, 9e7 - 1), digits(1, 1e10 - 1)).map(([bankCode, number]) => ({
    country: 'DE',
    bankCode,
    number,
    iban: composeIban('DE', bankCode + number.padStart(10, '0')),
    bic: 'MUSTDEBBXXX',
  }));
  const party = fc.record({ name: text(70), account });
  const date = fc
    .integer({ min: 0, max: 30_000 })
    .map((day) => new Date(day * 864e5).toISOString().slice(0, 10));
  const amount = (min: bigint) => fc.bigInt(min, 10n ** 15n).map((cents) => new Amount(cents));
  const reference = fc.stringMatching(/^[A-Za-z\d][A-Z\d?.-]{0,34}$/);
  const shared = {
    type: fc.constant('payment'),
    currency: fc.constant('EUR'),
    counterparty: party,
    date,
    purpose: text(140),
    id: text(35),
    reference: text(35),
    mandate: fc.record({ id: text(35), creditorId: text(35) }),
  };

  test.each([
    [
      'payments',
      fc.record({
        ...shared,
        kind: fc.constantFrom('transfer', 'debit'),
        amount: fc.bigInt(1n, 99_999_999_999n).map((cents) => new Amount(cents)),
        owner: party,
        reference,
        mandate: fc.record({ id: reference, creditorId: fc.constant('DE98ZZZ09999999999') }),
      }),
    ],
    [
      'transactions',
      fc.record({
        ...shared,
        kind: fc.constant('entry'),
        amount: amount(-(10n ** 15n)),
        valueDate: date,
        owner: fc.record({ name: fc.constant(''), account }),
      }),
    ],
    [
      'accounts',
      fc.record({
        type: fc.constant('account'),
        party: fc.record({
          name: text(70),
          account: account.map((numbers) => ({ ...numbers, currency: 'EUR' })),
        }),
        balance: fc.record({ amount: amount(-(10n ** 15n)), date }),
        details: fc.record({ AcctTpCd: fc.constantFrom('GIRO', 'DPST'), AcctNm: text(35) }),
      }),
    ],
    [
      'contacts',
      fc.record({
        type: fc.constant('account'),
        party,
        details: fc.record({ RmtInf: text(35), Category: text(80) }),
      }),
    ],
  ] as [SupaKind, fc.Arbitrary<object>][])('writes %s that read back the same', async (kind, item) => {
    await fc.assert(
      fc.asyncProperty(fc.array(item, { maxLength: 4 }), async (items) => {
        const { format, payments, accounts, found } = await read(write(kind, items as Payment[]));
        expect(format).toBe(`supa-${kind}`);
        expect(found.filter((problem) => !/(not-sorted|character)\?$/.test(problem))).toEqual([]);
        expect(plain([...payments, ...accounts])).toMatchObject(plain(items));
      }),
    );
  });

  test.each([
    ['RmtInf', { purpose: 'a\tb' }],
    ['RmtInf', { purpose: '5 €' }],
    ['RmtInf', { purpose: '=1+1' }],
    ['RmtInf', { purpose: "-2+cmd|'x'!A0" }],
    ['RmtInf', { purpose: '"a, b"' }],
    ['RmtInf', { purpose: 'MÃ¤rz' }],
    ['RmtInf', { purpose: 'x'.repeat(379) }],
    ['Amt', { amount: new Amount(12345n, 3) }],
    ['Amt', { amount: null }],
    ['PmtMtd', { kind: 'return' as const }],
  ])('refuses what %s cannot hold unchanged (%#)', async (field, change) => {
    const payment = { ...(await read(PAYMENTS)).payments[0], ...change } as Payment;
    expect(() => new SupaWriter().add(payment)).toThrow(
      expect.objectContaining({ name: 'UnfitError', field }),
    );
  });
});
