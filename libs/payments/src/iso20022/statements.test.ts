import { describe, expect, test } from 'vitest';
import { example, plain, read } from '../reading.fixture.js';

const STATEMENT = example('statement.camt053.xml').replace(/>\s+</g, '><');
const REPORT = example('report.camt052.xml').replace(/>\s+</g, '><');
const foundIn = async (xml: string) => (await read(xml)).found.map((text) => text.replace(/^\d+ /, ''));

test('a statement gives its balances and its signed entries', async () => {
  const { format, batches, payments, total } = await read(STATEMENT);
  expect([format, total]).toEqual(['camt.053', '-20.10']);
  expect(plain(batches)).toMatchObject([
    {
      opening: { amount: '1000.00', date: '2026-03-05' },
      closing: { amount: '979.90' },
      details: { 'Balance CLAV 2026-03-05': '979.90 EUR' },
    },
  ]);
  expect(payments.map(({ counterparty }) => counterparty.name)).toEqual([
    'Erika Musterfrau',
    'Max Mustermann',
  ]);
});

describe('balances', () => {
  test.each([
    ['an altered entry', STATEMENT.replace('40.00', '40.01'), ['Stmt/Bal/Amt wrong-total']],
    ['a lost entry', STATEMENT.replace(/<Ntry>.*?<\/Ntry>/, ''), ['Stmt/Bal/Amt wrong-total']],
    ['no entry at all', STATEMENT.replace(/<Ntry>.*<\/Ntry>/, ''), ['Stmt/Bal/Amt wrong-total']],
    ['an opening balance in debit', STATEMENT.replace('CRDT', 'DBIT'), ['Stmt/Bal/Amt wrong-total']],
    ['the closing balance of the day before', STATEMENT.replace('OPBD', 'PRCD'), []],
    ['a page between two others', STATEMENT.replace(/OPBD|CLBD/g, 'ITBD'), []],
    [
      'such a page, altered',
      STATEMENT.replace(/OPBD|CLBD/g, 'ITBD').replace('40.00', '4.00'),
      ['Stmt/Bal/Amt wrong-total'],
    ],
    ['no closing balance', STATEMENT.replace('CLBD', 'INFO'), ['Stmt/Bal no-balance?']],
    ['an entry in another currency', STATEMENT.replace('EUR">40', 'USD">40'), ['Ntry/Amt other-currency']],
    ['a report with a pending entry', REPORT, []],
    ['a report that books that entry', REPORT.replace('PDNG', 'BOOK'), ['Rpt/Bal/Amt wrong-total']],
    ['a report without balances', REPORT.replace(/<Bal>.*<\/Bal>/, ''), []],
    [
      'a statement that does not follow the last',
      STATEMENT.replace(/<Stmt>.*<\/Stmt>/, '$&$&'),
      ['Stmt/Bal/Amt balance-gap?'],
    ],
  ])('%s', async (_what, xml, found) => expect(await foundIn(xml)).toEqual(found));

  test('a wrong one shows both figures', async () =>
    expect((await read(STATEMENT.replace('40.00', '40.01'))).problems[0]?.message).toBe(
      'the closing balance is given as 979.90, but is 979.89',
    ));
});

test('an entry keeps 100,000 of its transactions, adds up all, and says so', async () => {
  const parts = '<TxDtls><Amt Ccy="EUR">0.01</Amt></TxDtls>'.repeat(100_001);
  const { payments, problems } = await read(STATEMENT.replace(/<TxDtls>.*?<\/TxDtls>/, parts));
  expect(payments[0]?.parts).toHaveLength(100_000);
  expect(problems).toMatchObject([
    { code: 'limit' },
    { message: expect.stringContaining('add up to 1000.01') },
  ]);
}, 60_000);

describe('Verification of Payee', () => {
  const STATUSES = example('status.pain002.xml').replace(/>\s+</g, '><');
  const withResult = (code: string) =>
    STATUSES.replace(
      /<TxSts>.*<\/StsRsnInf>/,
      `<TxSts>${code}</TxSts><StsRsnInf><AddtlInf>Max Musterman</AddtlInf></StsRsnInf>`,
    );

  test.each([
    ['RCVC', 'matches', []],
    ['RVMC', 'is close to', ['TxInfAndSts payee-close-match?']],
    ['RVNM', 'does not match', ['TxInfAndSts payee-no-match?']],
    ['RVNA', 'could not be checked', ['TxInfAndSts payee-not-checked?']],
  ])('%s means that the name %s', async (code, words, found) => {
    const { payments } = await read(withResult(code));
    expect(payments[0]?.status).toMatchObject({
      code,
      text: 'Max Musterman',
      meaning: expect.stringContaining(words),
    });
    expect(await foundIn(withResult(code))).toEqual(found);
  });

  test('a mismatch is told where the bank only counts it', async () => {
    const xml = STATUSES.replace(/<OrgnlPmtInfAndSts>.*<\/OrgnlPmtInfAndSts>/, '').replace(
      '<DtldSts>RJCT',
      '<DtldSts>RVNM',
    );
    expect(await foundIn(xml)).toEqual(['OrgnlGrpInfAndSts/NbOfTxsPerSts payee-no-match?']);
  });
});
