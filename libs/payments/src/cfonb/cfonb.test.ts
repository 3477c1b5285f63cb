import fc from 'fast-check';
import { isValidIBAN } from 'ibantools';
import { encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { ribKey, ribToIban } from '../index.js';
import { example, patch, plain, read } from '../reading.fixture.js';

/** An example with changes to its records, which count from 1. */
const edited = (name: string, changes: Record<number, Record<number, string>>) =>
  example(name)
    .split('\r\n')
    .map((record, index) => patch(record, 0, changes[index + 1] ?? {}))
    .join('\r\n');

const without = (name: string, record: number) =>
  example(name)
    .split('\r\n')
    .toSpliced(record - 1, 1)
    .join('\r\n');

describe('a RIB', () => {
  test("gives the IBAN registry's examples for France and Monaco", () => {
    expect(ribToIban({ bankCode: '20041', branchCode: '01005', number: '0500013M026' }, 'FR')).toBe(
      'FR1420041010050500013M02606',
    );
    expect(ribToIban({ bankCode: '11222', branchCode: '00001', number: '01234567890' }, 'MC')).toBe(
      'MC5811222000010123456789030',
    );
  });

  test('has the key that ibantools checks', () => {
    const code = fc.stringMatching(/^[1-9]\d{4}$/);
    const rib = fc.record({
      bankCode: code,
      branchCode: code,
      number: fc.stringMatching(/^[A-Z\d]{10}[1-9]$/),
    });
    fc.assert(
      fc.property(rib, fc.constantFrom('FR', 'MC'), (account, country) =>
        isValidIBAN(ribToIban(account, country) ?? ''),
      ),
    );
  });

  test.each(['1212/50310/00002313033', '12120/50310/2313033', '12120/50310/00000000000'])(
    '%s has no key',
    (text) => {
      const [bankCode, branchCode, number] = text.split('/');
      expect(ribKey({ bankCode, branchCode, number })).toBeNull();
    },
  );
});

test.each(['virements.cfonb160', 'etranger.cfonb320', 'releve.cfonb120'])(
  '%s reads the same unbroken and trimmed',
  async (name) => {
    const { items, found } = await read(example(name));
    expect(found).toEqual([]);
    for (const saved of [example(name).replaceAll('\r\n', ''), example(name).replace(/ *\r\n/g, '\n\n')])
      expect((await read(saved)).items).toEqual(items);
    expect((await read(encode(example(name).replaceAll('\r\n', ''), 'ebcdic-273'))).items).toEqual(items);
  },
);

describe('CFONB 160', () => {
  const name = 'virements.cfonb160';

  test('gives transfers with their second label', async () => {
    const { payments, batches, total } = await read(example(name));
    expect(total).toBe('2403.02');
    expect(batches).toMatchObject([
      { kind: 'transfers', reference: 'REM0017', details: { 'Date (DDMMY)': '05036' } },
    ]);
    expect(plain(payments[1])).toMatchObject({
      kind: 'transfer',
      amount: '303.02',
      reference: 'FAC-017',
      purpose: 'FACTURE 2026-017 DONNEES FICTIVES',
      owner: {
        name: 'EXEMPLE SARL (FICTIF)',
        account: { bankCode: '99991', branchCode: '00001', number: '00012345678' },
      },
      counterparty: {
        name: 'MODELE ET FILS',
        account: { country: 'FR', bankCode: '99993', number: '0004711Z026' },
      },
    });
    expect(payments[0]?.details?.['IBAN if in France']).toBe('FR7699992000020008765432107');
  });

  test('gives debits, and several remittances', async () => {
    const { payments, found } = await read(example('prelevements.cfonb160').repeat(2));
    expect([payments.map(({ kind }) => kind), found]).toEqual([['debit', 'debit'], []]);
  });

  test('shows both figures of a wrong total', async () => {
    const { problems } = await read(edited(name, { 5: { 118: '3' } }));
    expect(problems).toMatchObject([
      { line: 5, field: 'E', message: expect.stringMatching(/2403.03.*2403.02/) },
    ]);
  });

  test.each([
    [{ 1: { 26: '31026' } }, ['1 C1-3 bad-date']],
    [{ 1: { 81: 'F' } }, ['1 D2-2 francs?']],
    [{ 1: { 81: ' ' } }, ['1 D2-2 bad-value']],
    [{ 2: { 3: '08' } }, ['2 B1 header-mismatch']],
    [{ 2: { 31: ' '.repeat(24) } }, ['2 C2 missing']],
    [{ 2: { 87: 'X' } }, ['2 D3 not-numeric']],
    [{ 2: { 119: 'é' } }, ['2 F character?']],
    [{ 2: { 150: '     ' } }, ['2 record-length', '2 G1 not-numeric']],
    [{ 4: { 92: '1' } }, ['4 D4 header-mismatch']],
  ])('%j gives %j', async (changes, found) =>
    expect((await read(edited(name, changes))).found).toEqual(found),
  );

  test('misses a record', async () => {
    expect((await read(without(name, 5))).found).toEqual(['no-trailer']);
    expect((await read(without(name, 2))).found).toEqual(['4 E wrong-total']);
  });

  test('finds its way back into an unbroken file that has lost a character', async () => {
    const file = example(name).replaceAll('\r\n', '');
    const { payments, found } = await read(file.slice(0, 200) + file.slice(201));
    expect(found).toContain('2 record-length');
    expect(payments.map(({ flawed }) => flawed)).toEqual([true, undefined]);
  });
});

describe('CFONB 320', () => {
  const name = 'etranger.cfonb320';

  test('gives each amount its own decimals and currency', async () => {
    expect(plain((await read(example(name))).payments)).toMatchObject([
      {
        amount: '123456.00',
        currency: 'JPY',
        date: '2026-03-05',
        purpose: '/INV/20260223 4711',
        counterparty: { account: { number: '123456789', bic: 'SAMPJPJ0XXX' } },
        details: { Charges: 'SHA', Instructions: 'BONL' },
      },
      {
        amount: '250.50',
        currency: 'USD',
        counterparty: { account: { bankCode: '99992', number: '00087654321' } },
      },
    ]);
  });

  test.each([
    [{ 6: { 271: '7' } }, ['6 13 wrong-total']],
    [{ 6: { 173: 'X' } }, ['6 7 header-mismatch']],
    [{ 6: { 10: '7' } }, ['6 3 sequence']],
    [{ 5: { 38: '8' } }, ['5 5 bad-rib']],
    [{ 2: { 310: '20260305' } }, ['2 24-2 bad-value']],
    [{ 2: { 318: '   ' } }, ['2 25 bad-value']],
    [{ 2: { 318: 'EUR' } }, ['2 14 bad-value']],
    [{ 2: { 248: '16' } }, ['2 19 bad-value']],
    [{ 5: { 247: '1' } }, ['5 7 missing']],
    [{ 3: { 151: ' '.repeat(11) } }, ['3 4 missing', '3 7 bad-value']],
    [{ 4: { 188: 'PHOB', 223: 'TELB' } }, ['4 9 bad-value']],
    [{ 4: { 151: 'O' } }, ['4 6 missing', '4 7 bad-date', '4 8 not-numeric']],
  ])('%j gives %j', async (changes, found) =>
    expect((await read(edited(name, changes))).found).toEqual(found),
  );
});

describe('CFONB 120', () => {
  const name = 'releve.cfonb120';

  test('gives balances, signed entries and their SEPA qualifiers', async () => {
    const { batches, payments } = await read(example(name));
    expect(plain(batches)).toMatchObject([
      { opening: { amount: '1000.00' }, closing: { amount: '1230.65', date: '2026-03-05' } },
    ]);
    expect(plain(payments)).toMatchObject([
      {
        amount: '250.55',
        counterparty: { name: 'JEANNE EXEMPLE' },
        purpose: 'FACTURE 2026-021',
        reference: 'E2E-21',
        purposeCode: 'GDDS',
        details: { 'Original amount': '270.00 USD at 1.0776' },
      },
      {
        amount: '-19.90',
        counterparty: { name: 'CLUB MODELE', account: { iban: 'FR7699992000020008765432107' } },
        mandate: { id: 'M-0001', sequence: 'RCUR', scheme: 'CORE', creditorId: 'FR53ZZZ999999' },
      },
    ]);
  });

  test('shows both figures of a balance that does not add up', async () => {
    const { problems } = await read(edited(name, { 12: { 104: 'N' } }));
    expect(problems).toMatchObject([
      { code: 'wrong-total', message: expect.stringMatching(/-1230.65.* 1230.65/) },
    ]);
  });

  test.each([
    [{ 2: { 104: '5' } }, ['2 R not-numeric']],
    [{ 7: { 17: 'USD' } }, ['7 E header-mismatch']],
    [{ 9: { 51: '00' } }, ['9 M bad-creditor-id?']],
    [{ 10: { 84: 'NEXT' } }, ['10 M bad-value?']],
    [{ 11: { 51: '00' } }, ['11 M bad-iban']],
  ])('%j gives %j', async (changes, found) =>
    expect((await read(edited(name, changes))).found).toEqual(found),
  );

  test('misses a balance, and a statement between two', async () => {
    expect((await read(without(name, 12))).found).toEqual(['no-trailer']);
    expect((await read(example(name).repeat(2))).found).toEqual(['13 R balance-gap?']);
  });
});
