import fc from 'fast-check';
import { Converter, builtInDirectory } from 'ibanwerk/accounts';
import { InputError, MemoryOutput, UsageError } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { Amount, MIGRATION_TARGETS } from '../index.js';
import { example, patch, plain, read } from '../reading.fixture.js';
import { dtausText, sepaText } from '../characters.js';
import { CREDITOR_ID, migrated, supa, type Options } from './migration.fixture.js';

const ERIKA = 'DE46100999100000047118';
const sum = (amounts: (Amount | null)[]) =>
  amounts.reduce<Amount>((total, amount) => total.plus(amount ?? Amount.ZERO), Amount.ZERO).toString();

test.each(MIGRATION_TARGETS)(
  'to %s, each payment is in the output or in the remainder, and the totals add up',
  async (to) => {
    const row = fc.record({
      PmtMtd: fc.constantFrom('TRF', 'DD'),
      Amt: fc.oneof(
        {
          weight: 9,
          arbitrary: fc.bigInt(0n, 110_000_000_000n).map((cents) => new Amount(cents).toString()),
        },
        { weight: 1, arbitrary: fc.constant('x') },
      ),
      ReqdExctnDt: fc.constantFrom('', '2026-03-05', '2020-01-01', '2026-09-01'),
      RmtdAcctNo: fc.constantFrom('47118', '47118', '1234566', '47119'),
      RmtdNm: fc.constantFrom('Jörg & Co', 'ERIKA', 'ERIKA', 'Иван', 'ü'.repeat(40), '=1+1'),
      RmtInf: fc.oneof(
        fc.constant('Beitrag März'),
        fc.string({ unit: fc.constantFrom(...'aZ9 äß;"<&%'), maxLength: 160, size: 'max' }),
      ),
    });
    const mandates = `IBAN;Mandat;Datum\n${ERIKA};M-1;1.2.2014`;
    const seen = { output: 0, remainder: 0 };
    await fc.assert(
      fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 20 }), async (rows) => {
        const file = supa(...rows.map((cells, index) => ({ ...cells, EndToEndId: String(index + 1) })));
        const { result, payments, remainder, errors } = await migrated(file, {
          to,
          mandates,
          creditorId: CREDITOR_ID,
        });
        const { count, total } = await read(file);
        expect(errors).toEqual([]);
        expect(plain([result.input, result.output, result.remainder])).toEqual([
          { count, total },
          { count: payments.length, total: sum(payments.map(({ amount }) => amount)) },
          { count: remainder.length, total: sum(remainder.map((cells) => Amount.parse(cells[5] ?? ''))) },
        ]);
        expect(sum([result.output.total, result.remainder.total])).toBe(total);
        const references = [
          ...payments.map(({ reference }) => reference),
          ...remainder.map((cells) => cells[10]),
        ];
        expect(references.map(Number).sort((a, b) => a - b)).toEqual(rows.map((_, index) => index + 1));
        for (const { reference, amount } of payments)
          expect(amount?.toString()).toBe(rows[Number(reference) - 1]?.Amt);
        seen.output += payments.length;
        seen.remainder += remainder.length;
      }),
      { numRuns: 40 },
    );
    expect(Math.min(seen.output, seen.remainder)).toBeGreaterThan(10);
  },
);

describe('to SEPA', () => {
  test.each(['transfers.dta', 'transfers.tape'])(
    '%s gets IBANs, the character set and purpose codes',
    async (name) => {
      const { payments, changes, held } = await migrated(example(name));
      expect(held).toEqual([]);
      expect(
        payments.map(({ counterparty, purposeCode }) => [counterparty.account.iban, purposeCode]),
      ).toEqual(
        expect.arrayContaining([
          [ERIKA, 'SALA'],
          ['DE44370999100002200335', 'CBFF'],
          ['DE13300999109876543210', undefined],
        ]),
      );
      expect(changes).toContain('purpose: GEHALT MÄRZ 2026 > GEHALT MAERZ 2026');
      expect(changes).toContain('text key supplement: 006 > ');
    },
  );

  test('a successor BLZ is followed, and listed', async () => {
    const { payments, changes } = await migrated(supa({ RmtdAcctBankCode: '10099920', TextKey: '56' }));
    expect(payments).toMatchObject([{ counterparty: { account: { iban: ERIKA } }, purposeCode: 'GOVT' }]);
    expect(changes).toEqual([`account: 10099920/47118 > ${ERIKA}`]);
  });

  test.each([
    [{ RmtdAcctNo: '47119' }, 'account-11'],
    [{ OwnrAcctNo: '1234567' }, 'account-11'],
    [{ RmtdAcctBankCode: '10099940' }, 'account-50'],
    [{ RmtdAcctBankCode: '12345678' }, 'account-10'],
    [{ RmtdAcctIBAN: 'DE69100999100001234566' }, 'account-conflict'],
    [{ RmtInf: 'ä'.repeat(71) }, 'unfit'],
    [{ RmtdNm: '王' }, 'unfit'],
    [{ EndToEndId: 'Nr_1' }, 'unfit'],
    [{ Amt: '1.234' }, 'bad-amount'],
  ])('%j is held back as %s', async (cells, code) => {
    const { held, result } = await migrated(supa(cells));
    expect([held, result.files.map(({ name }) => name)]).toEqual([[code], ['run-remainder.csv']]);
  });

  test('code 49 is not certain, but an IBAN that the file gives is kept', async () => {
    const iban = 'DE89370400440532013000';
    const numbers = { OwnrAcctBankCode: '37040044', OwnrAcctNo: '532013000' };
    const given = {
      ...numbers,
      SvcLvl: 'SEPA',
      OwnrAcctIBAN: iban,
      RmtdAcctIBAN: iban,
      RmtdAcctBankCode: '',
    };
    const { held, payments } = await migrated(supa(numbers, given), {
      converter: new Converter(builtInDirectory(new Date('2026-03-02'))),
    });
    expect([held, payments.length]).toEqual([['account-49'], 1]);
  });

  test('code 51 is not certain', async () => {
    expect((await migrated(supa({ RmtdAcctBankCode: '37040044', RmtdAcctNo: '10009' }))).held).toEqual([
      'account-51',
    ]);
  });

  test("the date is the file's, the next business day, or the one asked for", async () => {
    const file = supa({ ReqdExctnDt: '2020-01-02' }, { ReqdExctnDt: '' });
    const kept = await migrated(file, { now: new Date('2026-03-06T23:30:00Z') });
    expect(kept.payments.map(({ date }) => date)).toEqual(['2020-01-02', '2026-03-09']);
    expect(kept.result.problems).toMatchObject([{ severity: 'warning', code: 'past-date' }]);
    expect((await migrated(file, { date: '2026-04-01' })).changes).toEqual(['date: 2020-01-02 > 2026-04-01']);
  });

  test('a full message is followed by another', async () => {
    const { result, payments } = await migrated(
      supa(...Array.from({ length: 1000 }, (_, n) => ({ PmtInfId: `R${n}` }))),
    );
    expect([result.files.map(({ name }) => name), payments.length]).toEqual([
      ['run-1.pain.001.001.09.xml', 'run-2.pain.001.001.09.xml'],
      1000,
    ]);
  });
});

describe('CFONB 160', () => {
  const file = example('virements.cfonb160');
  const countries = async (content: string, options?: Options) => {
    const { payments, held } = await migrated(content, options);
    return [...payments.map(({ counterparty }) => counterparty.account.iban?.slice(0, 2)), ...held];
  };

  test('gets IBANs, and a year that is listed', async () => {
    const { payments, changes } = await migrated(file);
    expect(payments[0]).toMatchObject({
      date: '2026-03-05',
      counterparty: { account: { iban: 'FR7699992000020008765432107' } },
    });
    expect(changes).toContain('date: 05036 > 2026-03-05');
    expect((await migrated(patch(file, 0, { 30: '8' }))).payments[0]?.date).toBe('2018-03-05');
  });

  test('minds Monaco', async () => {
    const inMonaco = file.replace('FICTIVE LYON  ', 'FICTIVE MONACO');
    expect(await countries(inMonaco)).toEqual(['FR', 'monaco']);
    expect(await countries(inMonaco, { monaco: ['99992/00002'] })).toEqual(['MC', 'FR']);
    expect(await countries(file, { monaco: ['99993'] })).toEqual(['FR', 'MC']);
  });

  test('holds back francs, a short RIB, all under a faulty header, and all for DTAUS', async () => {
    expect(await countries(patch(file, 0, { 81: 'F' }))).toEqual(['unfit', 'unfit']);
    expect(await countries(patch(file, 162, { 102: ' ' }))).toEqual(['FR', 'bad-rib']);
    expect(await countries(patch(file, 0, { 26: '99' }))).toEqual(['bad-date', 'bad-date']);
    expect(await countries(file, { to: 'dtaus' })).toEqual(['not-german', 'not-german']);
  });
});

test('DTAUS to DTAUS keeps the records C and E', async () => {
  const { bytes, changes } = await migrated(example('debits.dta'), { to: 'dtaus' });
  expect([bytes[0]?.toString('latin1').slice(128), changes]).toEqual([example('debits.dta').slice(128), []]);
});

test('an IBAN goes to DTAUS as BLZ and number, and what has no place there is listed', async () => {
  const sepa = {
    SvcLvl: 'SEPA',
    PmtMtd: 'DD',
    OwnrAcctIBAN: 'DE69100999100001234566',
    RmtdAcctIBAN: ERIKA,
    RmtdAcctNo: '',
  };
  const { payments, changes } = await migrated(supa({ ...sepa, MndtId: 'M-1', RmtdNm: 'René Groß' }), {
    to: 'dtaus',
  });
  expect(payments).toMatchObject([
    { textKey: '05000', counterparty: { account: { bankCode: '10099910', number: '0000047118' } } },
  ]);
  expect(changes).toEqual(['mandate: M-1 > ', 'name: René Groß > RENE GROß']);
});

test('SUPA gets SEPA payments with their umlauts and text keys', async () => {
  expect((await migrated(example('transfers.dta'), { to: 'supa' })).payments[0]).toMatchObject({
    details: { SvcLvl: 'SEPA' },
    purpose: 'GEHALT MÄRZ 2026',
    textKey: '53000',
    counterparty: { account: { iban: ERIKA } },
  });
});

test.each([
  ['wrong-total', example('transfers.dta').replace('00000245000', '00000245001')],
  ['no-trailer', example('transfers.dta').slice(0, -128)],
  ['not-migratable', example('bank.dti')],
  ['not-migratable', example('transfers.pain001.xml')],
  ['empty', supa({}).toString().replace(/\n.*/s, '\n')],
])('a file is refused as %s, and nothing is kept', async (code, file) => {
  const output = new MemoryOutput();
  const error = await migrated(file, { output }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect([error.problem.code, output.files.size]).toEqual([code, 0]);
});

test.each([
  { date: '5.3.2026' },
  { creditorId: 'DE00ZZZ09999999999' },
  { messageId: 'ä' },
  { monaco: ['1'] },
])('%j is a wrong call', (options) => expect(migrated(supa({}), options)).rejects.toThrow(UsageError));

test.each([
  ['Müller & Söhne', 'Mueller + Soehne', 'MÜLLER & SÖHNE'],
  ['Ärger ÄRGER MENÜ', 'Aerger AERGER MENUE', 'ÄRGER ÄRGER MENÜ'],
  ['Straße STRAßE GRÜßE', 'Strasse STRASSE GRUESSE', 'STRAßE STRAßE GRÜßE'],
  ['Œuvre à Łódź: 5 €', 'Oeuvre a Lodz: 5 EUR', 'OEUVRE A LODZ. 5 EUR'],
  ['йод', 'йод', 'йод'],
])('%s is %s in SEPA and %s in DTAUS', (text, ...spelled) =>
  expect([sepaText(text), dtausText(text)]).toEqual(spelled),
);

describe('what a DTAUS file says beside its payments', () => {
  const TRANSFERS = example('transfers.dta');

  test.each(MIGRATION_TARGETS)(
    'to %s, a payment that is settled over another account stays behind',
    async (to) => {
      const { held, remainder, result } = await migrated(patch(TRANSFERS, 128, { 70: '0000047118' }), { to });
      expect([held, result.output.count]).toEqual([['settlement-account'], 2]);
      expect(remainder[0]?.[3]).toMatch(/is 0000047118, but .* over 0001234566/);
    },
  );

  test('a tape whose records A and C agree holds nothing back', async () => {
    const { held, result } = await migrated(example('transfers.tape'));
    expect([held, result.output.count]).toEqual([[], result.input.count]);
  });

  test('a record A that names no account holds nothing back', async () => {
    expect((await migrated(patch(TRANSFERS, 0, { 61: '0000000000' }))).held).toEqual([]);
  });

  test('a right-aligned customer number keeps its last digit', async () => {
    const file = patch(TRANSFERS, 128, { 32: '0000000004711' });
    expect((await migrated(file)).payments[0]?.reference).toBe('000000004711');
    expect((await migrated(file, { to: 'dtaus' })).held).toEqual(['unfit']);
  });
});

test('a batch reference is not used again in the next message, which a bank would take for a duplicate', async () => {
  const rows = Array.from({ length: 1000 }, (_, index) => ({ PmtInfId: 'RUN', OwnrNm: `FIRMA ${index}` }));
  const { bytes, payments } = await migrated(supa(...rows));
  expect([bytes.length, new Set(payments.map(({ batchReference }) => batchReference)).size]).toEqual([
    2, 1000,
  ]);
});
