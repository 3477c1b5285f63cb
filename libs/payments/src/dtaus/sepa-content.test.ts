import { expect, test } from 'vitest';
import { example, patch, plain, read } from '../reading.fixture.js';

const FILE = example('bank.dti');
const [DEBIT, RETURN] = [...FILE.matchAll(/0\d{3}C0{8}/g)].map(({ index }) => index) as [number, number];

test('takes a SEPA debit apart by its tags, which run on over lines', async () => {
  const { format, payments, problems } = await read(FILE);
  expect({ format, problems }).toEqual({ format: 'dti', problems: [] });
  expect(plain(payments[0])).toMatchObject({
    kind: 'debit',
    amount: '89.00',
    id: '0001234',
    reference: 'ABSCHLAG-2026-03-KUNDE-0004711',
    purpose: 'ABSCHLAG STROM MÄRZ 2026 ZÄHLER 123456',
    owner: {
      ultimateName: 'MUSTERNETZ GMBH',
      account: { bic: 'PROBDEDDXXX', iban: expect.stringMatching(/^DE\d\d300999109876543210$/) },
    },
    mandate: { id: 'M-4711', creditorId: 'DE98ZZZ09999999999', scheme: 'CORE', sequence: 'RCUR' },
    details: { 'Due date': '2026-03-02' },
  });
});

test('reads a refund from abroad, whose IBAN needs two lines', async () => {
  const refund = plain((await read(FILE)).payments[1]);
  expect(refund).toMatchObject({
    kind: 'return',
    status: { reason: 'MD06' },
    details: { Returned: 'after settlement', 'Original amount': '29.90', 'Interest and charges': '3.00' },
  });
  expect(refund.owner.account).toEqual({
    iban: expect.stringMatching(/^FR\d\d99999000010000123456789$/),
    bic: 'EXEMFRPPXXX',
  });
});

test.each([
  ['901', 'IBAN FEHLERHAFT', 'AC01'],
  ['906', 'R]CKGABE MANGELS DECKU', 'AM04'],
  ['917', 'ZAHLERKONTO/ID FEHLT', 'RR01'],
  ['917', 'NAME/ADRESSE ZAHLER FE', 'RR02'],
  ['917', 'NAME/ADRESSE EMPF. FEH', 'RR03'],
  ['917', 'AUFSICHTSRECHTLICHE GR', 'RR04'],
  ['931', 'FALSCHE LASTSCHRIFTART', 'FF05'],
])('the return reason %s "%s" is %s', async (supplement, wording, reason) => {
  const file = patch(FILE, RETURN, { 47: supplement }).replace('RUECKLASTSCHRIFT+WIDER', wording.padEnd(22));
  expect((await read(file)).payments[1]?.status?.reason).toBe(reason);
});

test('knows a reject, a B2B debit and an amended mandate', async () => {
  const { payments } = await read(patch(patch(FILE, RETURN, { 33: '9000' }), DEBIT, { 45: '04990' }));
  expect(payments[0]?.mandate).toMatchObject({ scheme: 'B2B', amended: true, sequence: undefined });
  expect(payments[1]?.details?.Returned).toBe('before settlement');
});

test.each([
  [patch(FILE, DEBIT, { 182: '1' }), '2 C16 bad-iban'],
  [patch(FILE, DEBIT, { 79: '1' }), '2 C16 iban-mismatch'],
  [patch(FILE, DEBIT, { 47: '000' }), '2 C7b unknown-supplement?'],
  [patch(FILE, RETURN, { 47: '999' }), '5 C7b unknown-reason?'],
  [FILE.replace('COAM+3', 'COAM+4'), '5 C12 refund-amount?'],
  [FILE.replace('PROBDEDD', 'PROB12DD'), '2 BIC+ bad-bic'],
])('reports flaw %#', async (file, expected) => {
  expect((await read(file)).found).toEqual([expected]);
});

test("in a customer's file, a tag is only text", async () => {
  const { payments } = await read(patch(example('debits.dta'), 128, { 156: 'EREF+17      ' }));
  expect(payments[0]).toMatchObject({ purpose: 'EREF+17', reference: '00000004711' });
});
